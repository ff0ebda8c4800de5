// Changing the problem on the full page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import {
  addressOf,
  answered,
  assertAccessible,
  button,
  field,
  openSection,
  problemOf,
  quick,
  saved,
  solved,
} from "../support/page.js";

const site = useBrowser();

async function edit(problem, options) {
  const page = await site.open(addressOf(problem), options);
  await button(page, "Edit").click();
  return page;
}

const hasPicture = (page) =>
  page.locator(".stage gm-field-view").evaluate((view) => view.frame !== undefined);

test("a formula is typeset; a bad one is pointed at, and neither it nor the picture is lost on reload", async () => {
  const page = await edit(quick);
  const exact = field(page, "Exact solution, if known");
  await exact.fill("3x^2/2");
  await answered(page, 0.5);
  await page.locator(".field", { has: exact }).locator("math msup").waitFor();

  await exact.fill("x + sinn(y)");
  assert.equal(await page.locator("gm-editor mark").textContent(), "s");
  assert.match(await page.locator(".field", { has: exact }).locator(".error").textContent(), /sinn.*sin/s);
  assert.equal(await exact.getAttribute("aria-invalid"), "true");
  await page.getByText("This is the answer from before the last change.").waitFor();
  await assertAccessible(page);

  await exact.pressSequentially("+");
  const typed = await exact.inputValue();
  await page.reload();
  assert.equal(await exact.inputValue(), typed);
  await page.locator("gm-answer strong").waitFor();
  assert.ok(await hasPicture(page));
  await page.locator("gm-editor .error").waitFor();
  await exact.fill("4y");
  await answered(page, 2);
});

test("a reload keeps the work even if the browser drops the history's state", async () => {
  const page = await edit(quick);
  const exact = field(page, "Exact solution, if known");
  await exact.fill("x + y");
  await page.addInitScript(() => history.replaceState(null, ""));
  await page.reload();
  assert.equal(await exact.inputValue(), "x + y");
});

test("the JSON tab stays in step, reads loose JSON, and keeps text that cannot be read", async () => {
  const page = await edit({ ...quick, fromTheFuture: { a: 1 } });
  await page.locator("gm-editor .error", { hasText: "fromTheFuture" }).waitFor();
  await field(page, "Diffusion ε").fill("1e-2");
  assert.deepEqual(await problemOf(page), { ...quick, diffusion: 0.01, fromTheFuture: { a: 1 } });

  await button(page, "JSON").click();
  const json = field(page, "The problem as JSON");
  await json.fill('{ // loose\n "Domain": {"box": [[0], [2]]}, "diffusion": 7, "exact": "x", }');
  await answered(page, 2);
  await json.fill('{"domain": ');
  await page.locator("gm-editor .error").waitFor();
  await page.reload();
  assert.equal(await json.inputValue(), '{"domain": ');
  await button(page, "Form").click();
  assert.equal(await field(page, "Diffusion ε").inputValue(), "7");
});

test("data that fails only during the run is shown at its field, and the last picture stays", async () => {
  const page = await edit(quick);
  await solved(page);
  await field(page, "Source f").fill("sqrt(0.7 - x)");
  await page
    .locator(".field", { has: field(page, "Source f") })
    .locator(".error")
    .waitFor();
  assert.ok(await hasPicture(page));
  await button(page, "Undo").click();
  await answered(page, 0.5);
});

test("a problem is built in the form alone, on a narrow screen", async () => {
  const plain = {
    domain: {
      box: [
        [0, 0],
        [1, 1],
      ],
    },
    diffusion: 1,
    decay: 1,
    stop: { maxCycles: 2 },
  };
  const page = await edit(plain, { viewport: { width: 360, height: 700 } });
  await solved(page);
  for (const title of [
    "Parameters",
    "Domain",
    "Boundary conditions",
    "Time",
    "Goal",
    "When to stop",
    "Method",
  ]) {
    await openSection(page, title);
  }
  await page.locator("#domain-kind").selectOption("Outline with holes, 2D");
  await button(page, "Add a hole").click();
  await button(page, "Add a parameter").click();
  await field(page, "Value").fill("3");
  await field(page, "Slider").check();
  await button(page, "Add a condition").click();
  await page.getByRole("group", { name: "Condition 1" }).getByLabel("hole1").check();
  await field(page, "u =").fill("c1");
  await button(page, "Add source").click();
  await page.keyboard.type("c1");
  await page.locator("#goal\\.type").selectOption("The value at a point");
  await field(page, "At x").fill("0.9");
  await field(page, "Estimate from").selectOption("Primal and dual residual");
  await answered(page, 3);
  const { boundary, method, domain } = await problemOf(page);
  assert.deepEqual(
    [boundary, method, domain.holes.length],
    [[{ value: "c1", on: "hole1" }], { estimate: "two-sided" }, 1],
  );
  await page.locator("gm-editor canvas[aria-label*=flux], gm-editor canvas:not([aria-label^=No])").waitFor();
  await assertAccessible(page);

  await field(page, "Degree in space").selectOption("P3");
  await field(page, "Degree of the dual").selectOption("Dual in P2");
  await page
    .locator(".field", { has: field(page, "Degree of the dual") })
    .getByText(/from 4 to 6/)
    .waitFor();
});

test("a problem file is opened and its mesh dropped; a file of another kind changes nothing", async () => {
  const page = await site.open(addressOf(quick));
  const choose = (name, buffer) =>
    page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer });
  await choose("notes.docx", Buffer.from("PK\x03\x04"));
  await page.getByText(/Could not open notes.docx.*plain text/).waitFor();
  await answered(page, 0.5);

  const problem = {
    domain: { gmsh: "rod.msh" },
    diffusion: 1,
    tables: { level: { csv: "data/level.csv" } },
    exact: "level(x)",
    goal: { at: [2] },
    stop: { maxCycles: 1 },
  };
  await choose("rod.json", Buffer.from(`\ufeff${JSON.stringify(problem)}`, "utf16le"));
  await page.getByText("This problem needs its mesh, rod.msh").waitFor();
  const mesh = readFileSync(new URL("../meshes/rod-4.1.msh", import.meta.url), "utf8");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "rod.msh"));
    return transfer;
  }, mesh);
  await page.locator("main").dispatchEvent("drop", { dataTransfer });
  await page.getByText("This problem needs its table, data/level.csv").waitFor();
  await choose("level.csv", Buffer.from("x;level\n0;3,0\n"));
  await answered(page, 3);
  await button(page, "Share").click();
  assert.equal(atob(JSON.parse(await saved(page, "Problem file")).domain.gmsh.base64), mesh);
});

test("a viscous flow, its goal and a table are set in the form, and the picture shows the pressure with contours", async () => {
  const channel = {
    domain: {
      box: [
        [0, 0],
        [2, 1],
      ],
      cells: [2, 1],
    },
    velocity: [1, 0],
    diffusion: 1,
    decay: 1,
    stop: { maxCycles: 1 },
  };
  const page = await edit(channel);
  await solved(page);
  await openSection(page, "Tables");
  await button(page, "Type a table").click();
  await field(page, "Rows: argument, value on each line").fill("0, 0\n2, 96");
  await openSection(page, "Flow");
  await field(page, "The flow is").selectOption("Slow viscous flow (Stokes)");
  await field(page, "Viscosity μ").fill("1");
  await field(page, "The flow there").selectOption("meets a pressure");
  await field(page, "meets a pressure of").fill("table1(1)");
  await solved(page);
  await page.locator("#goal").selectOption("Discharge through the right boundary");
  // Poiseuille's law: 48 / (12 × 2).
  await answered(page, 2, 1e-3);

  const view = page.locator(".stage gm-field-view");
  await button(page, "Speed").click();
  await page.getByRole("img", { name: /^Speed.*to 3,/ }).waitFor();
  await button(page, "Pressure").click();
  await page.getByRole("img", { name: /^Pressure.*to 48,/ }).waitFor();
  for (const name of ["Mesh", "Set-up"]) await field(page, name).uncheck();
  await button(page, "Colours").click();
  await field(page, "Contours").check();
  await field(page, "every").fill("10");
  await field(page, "every").press("Enter");
  const jumps = await view.evaluate(async (view) => {
    await view.drawn;
    const canvas = view.renderRoot.querySelector("canvas");
    const { data } = canvas
      .getContext("2d")
      .getImageData(0, Math.round(0.4 * canvas.height), canvas.width, 1);
    const green = data.filter((_, i) => i % 4 === 1);
    // The map is the longest stretch of opaque pixels.
    const stretches = [
      ...[...data.filter((_, i) => i % 4 === 3)]
        .map((alpha) => +(alpha === 255))
        .join("")
        .matchAll(/1+/g),
    ];
    const { 0: map, index } = stretches.reduce((a, b) => (b[0].length > a[0].length ? b : a));
    return [...map].flatMap((_, i) =>
      i > 2 && Math.abs(green[index + i] - green[index + i - 1]) > 25 ? i / map.length : [],
    );
  });
  assert.deepEqual([...new Set(jumps.map((share) => 2 * Math.round(24 * (1 - share))))], [40, 30, 20, 10]);
  await assertAccessible(page);
});
