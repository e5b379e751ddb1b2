// The panel's CSS.

/** Every rule starts with the panel's own attribute, so none reaches the app. `:not(#_)` lets it win over the app's. */
const SCOPE = '[data-reflorp-inspector]:not(#_)';

/** The style sheet. It is not nested, since jsdom would log an error for that in an app's tests. */
export const styles = (): string => RULES.replaceAll('&', SCOPE);

const RULES = `
  & {
    all: initial; color-scheme: light dark; font: 13px/1.45 system-ui, sans-serif; color: var(--ri-text);
    --ri-back: light-dark(#fff, #16181f); --ri-shade: light-dark(#f3f4f8, #20232d); --ri-line: light-dark(#d9dce6, #363b4a);
    --ri-text: light-dark(#1b1f2b, #e6e8ef); --ri-muted: light-dark(#565d72, #a3aabd); --ri-accent: light-dark(#4338ca, #a5b4fc);
  }
  & *, & *::before, & *::after { all: revert; box-sizing: border-box; }
  & :focus-visible { outline: 2px solid var(--ri-accent); outline-offset: -2px; }
  & button, & select, & input { font: inherit; color: inherit; }
  & button, & select, & [type=search] { min-height: 28px; padding: 3px 10px; border: 1px solid var(--ri-line); border-radius: 6px; background: var(--ri-back); }
  & button, & summary { cursor: pointer; }
  & button:hover, & summary:hover { background: var(--ri-shade); }
  & ::placeholder { color: var(--ri-muted); }
  & code, & pre { font: 12px/1.5 ui-monospace, Menlo, Consolas, monospace; overflow-wrap: anywhere; }
  & pre { margin: 0 0 8px; padding: 8px 10px; border-radius: 6px; background: var(--ri-shade); white-space: pre-wrap; }
  & ul, & dl, & dd, & p { margin: 0; padding: 0; list-style: none; }
  & h2 { margin: 0; padding: 10px 12px 4px; font-size: 13px; }
  & table { width: 100%; border-collapse: collapse; font: inherit; table-layout: fixed; }
  & th, & td { padding: 5px 10px 5px 0; border-top: 1px solid var(--ri-line); text-align: left; vertical-align: top; font-weight: 400; }
  & thead th { border: 0; color: var(--ri-muted); }
  & [role=tablist] { display: flex; flex: 1; }
  & [role=tab] { padding: 9px 12px 7px; border: 0; border-bottom: 2px solid transparent; border-radius: 0; background: none; color: var(--ri-muted); }
  & [aria-selected=true] { border-color: var(--ri-accent); color: var(--ri-text); }
  & .ri-opener { position: fixed; right: 12px; bottom: 12px; z-index: 2147483000; padding: 6px 14px; border-radius: 20px; color: var(--ri-accent); font-weight: 600; box-shadow: 0 2px 10px #0003; }
  & .ri-sheet { position: fixed; inset: auto 0 0; z-index: 2147483000; display: flex; flex-direction: column; height: min(46vh, 480px); border-top: 1px solid var(--ri-line); background: var(--ri-back); box-shadow: 0 -4px 18px #0002; }
  & .ri-room { height: min(46vh, 480px); }
  & .ri-sheet[data-tall] { height: 92vh; }
  & .ri-bar, & .ri-tools { display: flex; align-items: center; gap: 0 10px; padding: 0 12px; border-bottom: 1px solid var(--ri-line); }
  & .ri-bar { background: var(--ri-shade); }
  & .ri-brand { color: var(--ri-accent); }
  & .ri-tools { position: sticky; top: 0; padding-block: 6px; background: var(--ri-back); }
  & .ri-tools label { display: flex; align-items: center; gap: 3px; }
  & [type=search] { flex: 1; min-width: 0; }
  & .ri-view { flex: 1; overflow: auto; overscroll-behavior: contain; }
  & summary, & .ri-row { display: flex; align-items: baseline; gap: 10px; padding: 5px 12px; border-bottom: 1px solid var(--ri-shade); list-style: none; }
  & summary::before, & .ri-row::before { content: ''; flex: none; width: 6px; height: 6px; }
  & summary::before { border: solid var(--ri-muted); border-width: 0 1.5px 1.5px 0; rotate: -45deg; translate: 0 -1px; }
  & [open] > summary::before { rotate: 45deg; translate: 0 -3px; }
  & .ri-main { display: flex; flex: 1; flex-wrap: wrap; align-items: baseline; gap: 0 12px; min-width: 0; }
  & .ri-why, & .ri-side, & .ri-empty, & .ri-skip, & dt { color: var(--ri-muted); font-weight: 400; }
  & .ri-side { flex: none; font-variant-numeric: tabular-nums; }
  & .ri-caused { margin-left: 22px; border-left: 2px solid var(--ri-line); }
  & .ri-details { padding: 8px 12px 10px 28px; border-bottom: 1px solid var(--ri-line); }
  & dl > div { display: grid; grid-template-columns: minmax(6em, 11em) 1fr; gap: 10px; padding: 2px 0; overflow-wrap: anywhere; }
  & .ri-empty { padding: 20px 12px; text-align: center; }
  & .ri-draft { padding: 0 12px 12px; }
  & .ri-draft h2 { padding: 10px 0 6px; }
  & .ri-draft h2 code { font-weight: 600; }
  & .ri-draft p { margin-bottom: 4px; }
  & .ri-columns { display: grid; grid-template-columns: 2fr 3fr; }
  & .ri-badge { display: inline-block; flex: none; padding: 1px 7px; border-radius: 5px; font-size: 11px; font-weight: 600; text-align: center; }
  & summary > .ri-badge, & .ri-row > .ri-badge { min-width: 58px; }
  & .ri-plain { background: light-dark(#e6e8f0, #303544); color: light-dark(#434a5e, #c3c9d9); }
  & .ri-good { background: light-dark(#d7f5e1, #12391f); color: light-dark(#11602f, #86e3a6); }
  & .ri-warn { background: light-dark(#fdeec4, #43330a); color: light-dark(#744a00, #f7d070); }
  & .ri-bad { background: light-dark(#fde0e0, #4b1a1d); color: light-dark(#a3141c, #ffa9ad); }
  @media (max-width: 640px) {
    & .ri-sheet, & .ri-room { height: 62vh; }
    & .ri-bar { flex-wrap: wrap; padding-top: 6px; }
    & .ri-brand { flex: 1; }
    & [role=tablist] { order: 1; flex-basis: 100%; justify-content: space-between; }
    & .ri-columns { display: block; }
    & .ri-caused { margin-left: 12px; }
    & .ri-draft tr:has([scope=row]) { display: grid; grid-template-columns: 1fr 1fr 1fr; }
    & .ri-draft thead tr:has(th:nth-child(4)) { display: grid; grid-template-columns: 1fr 1fr 1fr; }
    & .ri-draft thead th:nth-child(4), & .ri-draft td:empty { display: none; }
    & .ri-draft td:nth-child(4) { grid-column: 1 / -1; padding-top: 0; border: 0; }
  }
`;
