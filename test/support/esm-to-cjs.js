// Some of msw's dependencies are ES modules only, which Jest cannot require on Node 20.
import { transformSync } from 'esbuild';

export default { process: (source) => transformSync(source, { format: 'cjs' }) };
