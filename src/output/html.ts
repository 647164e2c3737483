// Markup in which everything that is put in stays text, unless it is markup itself.

export class Html {
  readonly markup: string;

  /** For markup that the project wrote. Anything from a user goes through `html`. */
  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  // Unlike `join`, adding copies nothing, and a report's parts are large and deeply nested.
  if (Array.isArray(content)) return content.reduce((markup: string, part) => markup + render(part), "");
  if (content === false || content === null || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export const html = (parts: TemplateStringsArray, ...values: Content[]): Html =>
  new Html(parts.reduce((markup, part, index) => markup + render(values[index - 1]) + part));

/** Data for a page's script to read with JSON.parse. */
export const jsonScript = (className: string, data: unknown): Html =>
  html`<script type="application/json" class="${className}">${new Html(JSON.stringify(data).replace(/</g, "\\u003c"))}</script>`;

/** A `?script` bundle, inline. In a script element `<!--` would change how the rest is parsed. */
export const inlineScript = (bundle: string): Html =>
  new Html(`<script>${bundle.replace(/<!--/g, "\\x3c!--")}</script>`);

export const table = (header: readonly Content[], rows: readonly (readonly Content[])[]): Html =>
  html`<div class="scroll"><table><thead><tr>${header.map((cell) => html`<th scope="col">${cell}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}</tbody></table></div>`;

/** Values under their labels. */
export const figures = (lines: readonly (readonly [label: Content, value: Content])[]): Html =>
  html`<dl class="figures">${lines.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
