// Sets up embed.html's element from the page's address. Settings may follow the ? or the #.

import type { GoalMeshElement } from "./public";

const attributes = ["problem", "src", "controls", "field", "view", "mesh", "theme", "autostart"];

const element = document.createElement("goal-mesh") as GoalMeshElement;
for (const [name, value] of [location.search, location.hash].flatMap((part) => [
  ...new URLSearchParams(part.slice(1)),
])) {
  if (attributes.includes(name)) element.setAttribute(name, value);
  else if (name === "json") element.problem = value;
  else if (name.startsWith("parameters.")) element.setParameter(name.slice("parameters.".length), value);
}
document.querySelector("main")?.append(element);
addEventListener("hashchange", () => location.reload());
