// esbuild gathers the stylesheets that a page imports into a file beside its bundle.
declare module "*.css";
