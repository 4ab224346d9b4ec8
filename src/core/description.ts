// Built-in energies, optimisers and strategies describe themselves as data, which is how they
// get into checkpoints and over to workers.

export interface Description {
  type: string;
  options: object;
}

type Class = abstract new (...args: never[]) => object;

const descriptions = /* @__PURE__ */ new WeakMap<object, Description>();

/** Records how to rebuild `instance`. A subclass may behave differently, so it stays custom. */
export function describeAs(instance: object, owner: Class, type: string, options: object): void {
  if (instance.constructor === owner) descriptions.set(instance, { type, options });
}

/** The type of a description that holds the address of a user's module. */
export const MODULE = 'module';

export function describeAsModule(instance: object, url: string): void {
  if (!descriptions.has(instance)) descriptions.set(instance, { type: MODULE, options: { url } });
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
