// Turns a document into a module and a report.
import type { Fields } from '../core/json/json';
import { modelOf } from './model/model';
import { moduleOf } from './output/module';
import { outcomesOf } from './output/outcomes';
import { suggestionsOf } from './output/suggestions';

/** The module's code, the lines that tell the developer what was made, and the number of entities. */
export function generate(
  document: Fields,
  prefix: string | undefined,
): { code: string; report: string[]; count: number } {
  const model = modelOf(document, prefix);
  const { operations, resources } = model;
  if (prefix && operations.every(({ outcome }) => outcome))
    throw new Error(
      `No path is under ${prefix}. Give --prefix as the document's paths spell it${operations[0] ? `, such as ${operations[0].path}` : ''}.`,
    );
  if (!resources.length)
    throw new Error(
      `None of the document's ${operations.length} operations lists or loads records, as /notes and /notes/{id} do.`,
    );
  const suggestions = suggestionsOf(model, document, prefix).map((line) => `- ${line}`);
  const report = [...outcomesOf(model), ...(suggestions.length ? ['', 'To check:', ...suggestions] : [])];
  return { code: moduleOf(model), report, count: resources.length };
}
