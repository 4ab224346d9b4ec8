// Relative addresses, so that `vite build` gives a site that can be served from any folder.
export default { base: './' };
