// Draws the results as an SVG: a small bar chart for each scenario.
import { NAMES } from './plan.js';

const [WIDTH, ROW, LABEL, BARS] = [400, 20, 120, 210];

export function drawChart(shown) {
  const height = 8 * ROW;
  const panels = shown.map(({ measured, title, unit = 'ms' }, index) => {
    const bars = Object.entries(measured).filter(([name]) => !name.startsWith('reflorp-'));
    const most = Math.max(...bars.map(([, { value }]) => value));
    const rows = bars.map(([name, { value }], row) => {
      const [y, length] = [ROW * (row + 1), Math.round((BARS * value) / most)];
      const bar = `<rect x="${LABEL}" y="${y - 11}" width="${length}" height="14" rx="2" fill="${name === 'reflorp' ? '#4147d5' : '#b6bdcc'}"/>`;
      return `<text y="${y}">${NAMES[name]}</text>${bar}<text x="${LABEL + length + 6}" y="${y}">${value.toPrecision(2 + (value >= 100))}</text>`;
    });
    const position = `${20 + (index % 2) * WIDTH} ${30 + (index >> 1) * height}`;
    return `<g transform="translate(${position})"><text font-weight="bold">${title} (${unit})</text>${rows.join('')}</g>`;
  });
  const size = `width="${2 * WIDTH}" height="${Math.ceil(shown.length / 2) * height + 10}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="system-ui, sans-serif" font-size="13" fill="#1c2130">
<rect ${size} fill="#fff"/>
${panels.join('\n')}
</svg>
`;
}
