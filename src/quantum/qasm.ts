import { checkBoolean, checkInteger, checkOptions } from '../core/checks.js';
import { invalid } from '../core/errors.js';
import { range } from '../core/lists.js';
import { checkCircuit, type Circuit, type Gate } from './circuit.js';

/** Options of {@link toQasm}. */
export interface QasmOptions {
  /** Default 2. */
  version?: 2 | 3;
  /** Any text, such as a class's label. It is kept to one line of plain characters. */
  comment?: string;
  /** Whether to end by measuring every qubit. Default `false`. */
  measure?: boolean;
}

/**
 * A circuit as OpenQASM, with only `u3` and `cx`, and angles in decimals.
 *
 * @example
 * ```ts
 * import { toQasm } from 'orthoframe/quantum';
 *
 * const text = toQasm({ qubits: 2, gates: [{ name: 'cx', control: 0, target: 1 }] });
 * console.log(text.includes('cx q[0],q[1];')); // true
 * ```
 */
export function toQasm(circuit: Circuit, options: QasmOptions = {}): string {
  const { qubits, gates } = checkCircuit(circuit);
  checkOptions('toQasm', options, ['version', 'comment', 'measure']);
  const { version = 2, comment, measure = false } = options;
  const old = checkInteger('version', version, 2, 3) === 2;
  checkBoolean('measure', measure);
  if (typeof (comment ?? '') !== 'string') throw invalid('comment', 'a string', comment);
  const lines = [
    `OPENQASM ${version}.0;`,
    `include "${old ? 'qelib1' : 'stdgates'}.inc";`,
    ...(comment ? [`// ${plain(comment)}`] : []),
    old ? `qreg q[${qubits}];` : `qubit[${qubits}] q;`,
    ...(measure ? [old ? `creg c[${qubits}];` : `bit[${qubits}] c;`] : []),
    ...gates.map(statementOf),
    ...range(measure ? qubits : 0).map((k) =>
      old ? `measure q[${k}] -> c[${k}];` : `c[${k}] = measure q[${k}];`,
    ),
  ];
  return `${lines.join('\n')}\n`;
}

function statementOf(gate: Gate): string {
  if (gate.name === 'cx') return `cx q[${gate.control}],q[${gate.target}];`;
  const angles = [gate.theta, gate.phi, gate.lambda].map((angle) =>
    angle.toFixed(16).replace(/(?<=\.\d+?)0+$/, ''),
  );
  return `u3(${angles.join(',')}) q[${gate.qubit}];`;
}

/** Some readers split at semicolons before they drop comments, so those are escaped too. */
function plain(text: string): string {
  return text.replace(
    /[^\p{L}\p{M}\p{N} .,:_()+='-]/gu,
    (character) => `\\u${character.codePointAt(0)!.toString(16).padStart(4, '0')}`,
  );
}
