// Says what each part of src/ may import. docs/architecture.md has the reasons.
import { dirname, join, relative, sep } from 'node:path';

// The core's layers, from the bottom up. Each may import those before it.
const LAYERS =
  'helpers json conventions page merging entities slice http engine garbage ordering ids secrets loads writes drafts observers features client host'.split(
    ' ',
  );

// The lower layers that a layer knows nothing of all the same.
const UNKNOWN_TO = { http: ['slice'], loads: ['secrets'], features: ['observers'], host: ['features'] };

// The files of the core that have no state, and that change none.
const PURE = [
  /^core\/(helpers|json|conventions|merging|entities)\//,
  /^core\/page\/focus$/,
  /^core\/slice\/(aliases|descendants|paging|records\/.+|refusals|rows|selectors|slice|table|temporary-ids|stored\/soundness)$/,
  /^core\/http\/(connection|context|envelope|errors|given|links|pages|records|text|transport)$/,
];

// What an entry point may import besides the core: other entry points' interfaces, and packages.
const ENTRY_POINTS = {
  forms: { packages: ['react'] },
  relations: {},
  uploads: { uses: ['forms'], packages: ['react'] },
  persist: { packages: ['idb'] },
  outbox: { uses: ['persist'], packages: ['react'] },
  devtools: { uses: ['outbox'], packages: ['react'] },
  dialects: {},
  messages: {},
  'json-schema': { packages: ['ajv'] },
  cli: { packages: ['node:.+', 'pluralize', 'yaml'] },
};

const PACKAGES = { engine: ['redux'], client: ['redux', 'reselect'], react: ['react', 'react-redux'] };

/** The path from src/ of an imported file, such as `core/json/path`. */
const pathOf = (file, source) => inSource(join(dirname(file), source));
const inSource = (file) =>
  relative(join(import.meta.dirname, 'src'), file)
    .split(sep)
    .join('/');

function problemInCore(from, to) {
  const [[, layer, feature], [part, other, otherFeature]] = [from.split('/'), to.split('/')];
  if (part !== 'core') return 'The core knows nothing of React or of an entry point.';
  if (other === 'features' && from !== 'core/client/features.ts' && otherFeature !== feature)
    return 'Only client/features.ts may import a feature.';
  const isBelow = LAYERS.includes(other) && LAYERS.indexOf(other) <= LAYERS.indexOf(layer);
  return isBelow && !UNKNOWN_TO[layer]?.includes(other) ? undefined : `${layer}/ knows nothing of ${other}/.`;
}

function problemInEntryPoint(name, to, isType) {
  const [part] = to.split('/');
  if (part === 'core') {
    // The types of the engine would let a plugin reach its state.
    const isAllowed =
      to === 'core/host' ||
      PURE.some((pure) => pure.test(to)) ||
      (isType && !/^core\/(engine|host)\//.test(to));
    return isAllowed ? undefined : `${to} has state, or changes it. Use an operation of core/host.`;
  }
  if (part === name || /^react\/(context|effects|statics)$/.test(to)) return undefined;
  const isDeclared = to === `${part}/interface` && ENTRY_POINTS[name].uses?.includes(part);
  return isDeclared
    ? undefined
    : `${name}/ may reach another entry point only through an interface that it uses.`;
}

function problemOf(file, source, isType) {
  const from = inSource(file);
  const [part, layer] = from.split('/');
  if (!source.startsWith('.')) {
    const packages = PACKAGES[part === 'core' ? layer : part] ?? ENTRY_POINTS[part]?.packages ?? [];
    const isKnown = packages.some((name) => new RegExp(`^${name}(/|$)`).test(source));
    return isKnown ? undefined : `This folder knows nothing of ${source}.`;
  }
  const to = pathOf(file, source);
  if (part === 'core') return problemInCore(from, to);
  if (part in ENTRY_POINTS) return problemInEntryPoint(part, to, isType);
  if (part !== 'react' && part !== 'index.ts')
    return `${part} is no entry point. Declare it in eslint.boundaries.js.`;
  return /^(react|core(?!\/(host|features)))\//.test(to)
    ? undefined
    : `reflorp itself knows nothing of ${to}.`;
}

const rule = {
  create(context) {
    function check(node) {
      const source = node.source?.value;
      const isType = node.importKind === 'type' || node.exportKind === 'type';
      const message = typeof source === 'string' && problemOf(context.filename, source, isType);
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export const boundaries = {
  files: ['src/**'],
  plugins: { reflorp: { rules: { boundaries: rule } } },
  rules: { 'reflorp/boundaries': 'error' },
};
