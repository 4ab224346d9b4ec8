// A state-vector simulator, just large enough for the examples. Qubit 0 is the least significant.
import type { Complex, Random } from 'orthoframe';
import type { Circuit, Gate } from 'orthoframe/quantum';

/** Changes the state in place. */
export function apply(gate: Gate, state: Complex[]): void {
  if (gate.name === 'cx') {
    const [control, target] = [1 << gate.control, 1 << gate.target];
    for (let k = 0; k < state.length; k++) {
      if (k & control && !(k & target)) {
        [state[k], state[k + target]] = [state[k + target], state[k]];
      }
    }
    return;
  }
  const step = 1 << gate.qubit;
  const [cos, sin] = [Math.cos(gate.theta / 2), Math.sin(gate.theta / 2)];
  shiftPhase(state, step, gate.lambda);
  for (let k = 0; sin !== 0 && k < state.length; k++) {
    if (k & step) continue;
    const [a, b] = [state[k], state[k + step]];
    state[k] = { re: cos * a.re - sin * b.re, im: cos * a.im - sin * b.im };
    state[k + step] = { re: sin * a.re + cos * b.re, im: sin * a.im + cos * b.im };
  }
  shiftPhase(state, step, gate.phi);
}

function shiftPhase(state: Complex[], step: number, angle: number): void {
  if (angle === 0) return;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  state.forEach(({ re, im }, k) => {
    if (k & step) state[k] = { re: cos * re - sin * im, im: sin * re + cos * im };
  });
}

/** The state that a circuit makes of |0…0⟩. */
export function run({ qubits, gates }: Circuit): Complex[] {
  const state = Array.from({ length: 1 << qubits }, (_, k) => ({ re: k === 0 ? 1 : 0, im: 0 }));
  for (const gate of gates) apply(gate, state);
  return state;
}

/** How often each outcome comes up when all qubits are measured. */
export function countShots(circuit: Circuit, shots: number, random: Random): number[] {
  const chances = run(circuit).map(({ re, im }) => re * re + im * im);
  const counts = chances.map(() => 0);
  for (let shot = 0; shot < shots; shot++) {
    let [outcome, left] = [0, random.uniform()];
    while ((left -= chances[outcome]) >= 0 && outcome < chances.length - 1) outcome++;
    counts[outcome]++;
  }
  return counts;
}
