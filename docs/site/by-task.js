// A TypeDoc plugin that files each export of the main entry under a task, by where its source lies.
import { CommentTag, Converter, ReflectionKind } from 'typedoc';

/** In the order in which they are shown. */
const TASKS = {
  'Finding packings': /problems\/(find-(packing|sph|sub|design)|packing|provenance|s[io])/,
  Classifiers: /problems\/.*states|metrics\/(classifier|batch|states)/,
  'Your own energy': /energy\/|problems\/find-minimum/,
  Constraints: /constraints\/|geometry\//,
  'Exact frames': /constructions\//,
  'Frames and errors': /core\/|linalg\/|kernel\//,
  'Measuring and recognising': /metrics\//,
  Bounds: /bounds\//,
  'Long runs and sweeps': /sweep\/|checkpoint|jobs\/|problems\/problem/,
  'The genetic algorithm': /evolution\//,
  'Local optimisers': /local\//,
};

export function load(app) {
  app.on('bootstrapEnd', () => app.options.setValue('categoryOrder', Object.keys(TASKS)));
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const child of project.getChildByName(['orthoframe']).children) {
      const path = project.getSymbolIdFromReflection(child).packagePath;
      const task = Object.keys(TASKS).find((name) => TASKS[name].test(path));
      if (!task) app.logger.error(`${path} belongs to no task. Add it to docs/site/by-task.js.`);
      const { comment } = child.kindOf(ReflectionKind.Function) ? child.signatures[0] : child;
      comment.blockTags.push(new CommentTag('@category', [{ kind: 'text', text: task }]));
    }
  });
}
