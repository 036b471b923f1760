// Vue and Svelte examples, compiled by each framework's own compiler and mounted in <main>.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "svelte/compiler";
import { compileScript, parse } from "vue/compiler-sfc";

const MOUNTS = {
  vue: `import { createApp } from "vue";
    const app = createApp(Component);
    app.mount("main");
    const remove = () => app.unmount();`,
  svelte: `import { mount, unmount } from "svelte";
    const app = mount(Component, { target: document.querySelector("main") });
    const remove = () => unmount(app);`,
};

/** If the example is a component, writes it to `folder` and gives the code that mounts it. */
export function mount({ name, language, code }, folder) {
  if (!MOUNTS[language]) return undefined;
  writeFileSync(join(folder, `${name}.${language}`), code);
  return `import Component from "./${name}.${language}";\n${MOUNTS[language]}`;
}

/** A plugin for esbuild. */
export const components = {
  name: "components",
  setup({ onLoad, initialOptions }) {
    const flags = ["__VUE_OPTIONS_API__", "__VUE_PROD_DEVTOOLS__", "__VUE_PROD_HYDRATION_MISMATCH_DETAILS__"];
    initialOptions.define = Object.fromEntries(flags.map((flag) => [flag, "false"]));
    onLoad({ filter: /\.vue$/ }, ({ path }) => ({
      contents: compileScript(parse(readFileSync(path, "utf8")).descriptor, { id: path, inlineTemplate: true }).content,
    }));
    onLoad({ filter: /\.svelte$/ }, ({ path }) => {
      const { js, warnings } = compile(readFileSync(path, "utf8"), { filename: path });
      return { contents: js.code, errors: warnings.map(({ message }) => ({ text: message })) };
    });
  },
};
