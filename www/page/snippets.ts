// A problem as lines of HTML to paste into a course page.

import { scriptJson } from "../shared/json.ts";
import type { UncheckedProblem } from "../solver/types.ts";

const attribute = (text: string) => text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A page that was not served has no address to give, so its snippets name files beside the host page. */
const addressOf = (file: string) =>
  /^https?:$/.test(location.protocol) ? new URL(file, location.href).href : file;

/** The element's attributes, such as `field`, `view` and `controls`. */
export type Settings = Record<string, string>;

/** The lines to paste into a page, and into a platform that allows only iframes. A string names a built-in problem. */
export function snippets(problem: UncheckedProblem | string, settings: Settings = {}) {
  const named = typeof problem === "string";
  const all = { ...(named && { problem }), ...settings };
  const attributes = Object.entries(all).map(([name, value]) => ` ${name}="${attribute(value)}"`);
  const content = named ? "" : `<script type="application/json">\n${scriptJson(problem)}\n</script>`;
  const query = new URLSearchParams(all).toString();
  // After the #, the problem reaches no server and meets no server's limit on length.
  const fragment = named ? "" : `#${new URLSearchParams({ json: JSON.stringify(problem) })}`;
  const address = addressOf("embed.html") + (query && `?${query}`) + fragment;
  const title = named ? problem : String(problem.title ?? "goalmesh");
  return {
    // Markdown leaves the inside of a div alone. Around an unknown element, it would read a formula's * as emphasis.
    element: `<div>\n<script src="${attribute(addressOf("goalmesh.js"))}"></script>\n<goal-mesh${attributes.join("")}>${content}</goal-mesh>\n</div>`,
    iframe: `<iframe src="${attribute(address)}" title="${attribute(title)}" width="100%" height="600" style="border: 0" loading="lazy"></iframe>`,
  };
}
