// SVG as strings. All text and attribute values pass through `escape`.
import { checkArray } from '../core/checks.js';
import { invalid } from '../core/errors.js';

/** Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness. */
export const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
export const INK = '#222222';
export const FAINT = '#e4e4e4';

export const WIDTH = 480;
export const HEIGHT = 340;
/** The average advance of a character at 12 px, on the wide side. */
export const CHARACTER_WIDTH = 7;

type Attributes = Record<string, string | number | undefined>;

/** What every plot takes. */
export interface PlotOptions {
  /** Replaces the default title. It is shown as text, whatever it contains. */
  title?: string;
}

function escape(value: string): string {
  return value
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');
}

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** `children` is markup; use `text` for anything that came from a user. */
export function element(name: string, attributes: Attributes, children: string[] = []): string {
  const written = Object.entries(attributes)
    .map(([key, value]) =>
      value === undefined
        ? ''
        : ` ${key}="${typeof value === 'number' ? round(value) : escape(value)}"`,
    )
    .join('');
  return children.length > 0
    ? `<${name}${written}>${children.join('')}</${name}>`
    : `<${name}${written}/>`;
}

export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element('text', { x, y, fill: INK, ...attributes }, [escape(content)]);
}

export function line(
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  attributes: Attributes,
): string {
  return element('line', { x1, y1, x2, y2, ...attributes });
}

export function checkText(name: string, value: unknown): string {
  if (typeof value !== 'string') throw invalid(name, 'a string', value);
  return value;
}

export function shorten(content: string, most: number): string {
  const characters = [...content];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : content;
}

/** One for each of `size` things, each cut to a length that a picture has room for. */
export function checkLabels(labels: readonly string[], size: number): string[] {
  if (checkArray('labels', labels).length !== size) {
    throw invalid('labels', `an array of ${size}, one for each state`, labels);
  }
  return Array.from(labels, (label) => shorten(checkText('Each label', label), 15));
}

/** A whole picture, on white so that it reads on a dark page too. */
export function picture(title: string, body: string[], width = WIDTH, height = HEIGHT): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
  };
  return element('svg', attributes, [
    element('title', {}, [escape(checkText('title', title))]),
    element('rect', { width, height, fill: '#ffffff' }),
    text(shorten(title, Math.floor(width / 8.5)), width / 2, 22, {
      'text-anchor': 'middle',
      'font-size': 14,
      'font-weight': 'bold',
    }),
    ...body,
  ]);
}
