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

export function descriptionOf(component: object): Description | undefined {
  return descriptions.get(component);
}

/** What a message calls the component. */
export function nameOf(component: object): string {
  const { name } = component as { name?: unknown };
  if (typeof name === 'string') return name;
  const className = descriptionOf(component)?.type ?? component.constructor?.name;
  return className && className !== 'Object' ? className : 'custom';
}
