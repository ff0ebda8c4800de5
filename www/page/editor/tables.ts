// The form's section for tables of measured data.

import { html } from "lit";
import { listOf, objectOf, withValue, type Json, type Path } from "../../shared/json.ts";
import { icons } from "../icons.ts";
import type { Choice } from "../method-choices.ts";
import { chooseFiles, type Form } from "./form.ts";
import { symbolName } from "./names.ts";
import { points } from "./typed.ts";

const betweens: Choice[] = [
  ["linear", "A straight line"],
  ["step", "The value holds"],
];

const decimals: Choice[] = [
  ["point", "Point"],
  ["comma", "Comma"],
];

function fileFields(form: Form, path: Path) {
  const columns = listOf(form.value(...path, "columns"));
  const column = (index: number, label: string) => {
    const set = (value: Json | undefined) =>
      withValue(
        form.problem,
        [...path, "columns"],
        [0, 1].map((other) => (other === index ? value : columns[other]) ?? other + 1),
      );
    // The default is not shown as typed text, which could then not be deleted.
    const shown: [Json | undefined] = [columns[index] === index + 1 ? undefined : columns[index]];
    return form.field([...path, "columns", index], label, { placeholder: String(index + 1), shown, set });
  };
  return html`
    <div class="row">${column(0, "Column of the argument")} ${column(1, "Column of the value")}</div>
    ${form.choice([...path, "decimal"], "Decimal mark of the file", decimals, undefined)}
  `;
}

function table(form: Form, name: string) {
  const path = ["tables", name];
  const content = html`
    <div class="row">
      ${symbolName(form, "tables", name)}
      ${form.choice([...path, "between"], "Between two rows", betweens, "linear")}
    </div>
    ${
      form.value(...path, "csv") === undefined
        ? form.field([...path, "rows"], "Rows: argument, value on each line", { reading: points, rows: 5 })
        : fileFields(form, path)
    }
    <p class="hint">Any formula can call it, as in <code>${name}(t)</code>.</p>
  `;
  return form.entry(path, `Table ${name}`, content);
}

export function tablesSection(form: Form) {
  const rows = [
    [0, 0],
    [1, 1],
    [2, 0],
  ];
  return html`
    ${Object.keys(objectOf(form.problem.tables)).map((name) => table(form, name))}
    <div class="row">
      ${form.add("Type a table", ["tables", form.freeName("tables", "table")], { rows })}
      <button @click=${chooseFiles}>${icons.open}Open a CSV file</button>
    </div>
  `;
}
