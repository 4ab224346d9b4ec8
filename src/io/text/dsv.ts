// d3-dsv is published as an ES module only, so the build bundles it into this module for CommonJS.
import { dsvFormat } from 'd3-dsv';

export function splitQuoted(line: string, separator: string): string[] {
  return dsvFormat(separator).parseRows(line)[0] ?? [];
}
