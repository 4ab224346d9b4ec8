// Built-in energies, optimisers and strategies describe themselves as data, which is how they
// get into checkpoints and over to workers.

export interface Description {
  type: string;
  options: object;
}

const descriptions = /* @__PURE__ */ new WeakMap<object, Description>();

/** Each constructor checks its own options. */
export type Registry = Record<string, new (options: never) => object>;

/** The built-in components of this program. A bundle holds only those that it imports. */
export const REGISTRY: Registry = {};
const types = /* @__PURE__ */ new WeakMap<object, string>();

export function register(owner: Registry[string], type: string): void {
  REGISTRY[type] = owner;
  types.set(owner, type);
}

/** Records how to rebuild `instance`. A subclass may behave differently, so it stays custom. */
export function describeBy(instance: object, options: object): void {
  const type = types.get(instance.constructor);
  if (type) descriptions.set(instance, { type, options });
}

/** The type of a description that holds the address of a user's module. */
export const MODULE = 'module';

export function describeAsModule(instance: object, url: string): void {
  const { type } = descriptions.get(instance) ?? {};
  // A sum may hold code among its terms.
  if (!type || type === 'SumEnergy') descriptions.set(instance, { type: MODULE, options: { url } });
}

export function descriptionOf(component: object): Description | undefined {
  return descriptions.get(component);
}

/** What a message calls the component. */
export function nameOf(component: object): string {
  const { name } = component as { name?: unknown };
  if (typeof name === 'string') return name;
  const type = descriptionOf(component)?.type;
  const className = type && type !== MODULE ? type : component.constructor?.name;
  return className && className !== 'Object' ? className : 'custom';
}
