// fmin 0.0.2 installs 159 packages that it never loads, so the build bundles it into this module.
import fmin from 'fmin';

export const { conjugateGradient, nelderMead } = fmin;
