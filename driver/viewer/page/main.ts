// The page of `rts graph`. The address's fragment names the function and the view, so Back and links work.

import { type Block, callGraph, type Page, REMOVED, type View, VIEWS } from "../model.ts";
import { byId, element, fill } from "./dom.ts";
import { type Drawing, drawGraph, drawListing } from "./drawing.ts";
import { markSource, showSource } from "./source.ts";

/** A pointer that moves further than this, in pixels, drags the drawing instead of clicking. */
const DRAG_THRESHOLD = 4;

const page = JSON.parse(byId("data").textContent) as Page;
const calls = callGraph(page.functions);
const viewport = byId("viewport");
const [search, listing, zoom] = ["search", "listing", "zoom"].map((id) => byId<HTMLInputElement>(id));

let { index, view } = page.start;
let focus = 0;
let drawing: Drawing | undefined;

const addressOf = (fn: number, shown: View): string =>
  `#${new URLSearchParams({ function: page.functions[fn].name, view: shown })}`;
const currentBlocks = (): readonly Block[] => (view === "calls" ? calls : (page.functions[index].stages[view] ?? []));

function link(text: string, href: string, isCurrent: boolean): HTMLElement {
  return element("a", { href, title: text, ariaCurrent: isCurrent ? "true" : null }, [text]);
}

function listFunctions(): void {
  const words = search.value.toLowerCase().split(/\s+/);
  let lastFile: number | undefined;
  const rows = page.functions.flatMap(({ name, file }, position) => {
    const { path } = page.files[file];
    if (!words.every((word) => name.toLowerCase().includes(word))) return [];
    const heading =
      file === lastFile ? [] : [element("h3", { title: path }, [path.split(/[\\/]/).slice(-2).join("/")])];
    lastFile = file;
    return [...heading, link(name, addressOf(position, view), position === index)];
  });
  fill(byId("functions"), rows.length > 0 ? rows : [element("p", {}, ["No function has that name."])]);
}

function draw(): void {
  const blocks = currentBlocks();
  viewport.style.zoom = "1";
  drawing =
    listing.checked || blocks.length === 0
      ? drawListing(viewport, blocks)
      : drawGraph(viewport, blocks, focus, view === "calls");
  viewport.style.zoom = zoom.value;
  const total = `${blocks.length} ${view === "calls" ? "function" : "block"}${blocks.length === 1 ? "" : "s"}`;
  const which = view === "calls" ? "The callers and callees of" : `The ${drawing.shown} nearest to`;
  const part = `${total}. ${which} ${blocks[focus]?.name} are shown: click one to move there.`;
  byId("status").textContent = blocks.length === 0 ? REMOVED : drawing.shown < blocks.length ? part : total;
  showFocus();
}

function showFocus(): void {
  const box = drawing?.boxes.get(focus);
  box?.classList.add("focus");
  box?.scrollIntoView({ block: box.offsetHeight > viewport.clientHeight ? "start" : "center", inline: "center" });
  markSource(currentBlocks()[focus]);
}

function moveFocus(block: number): void {
  if (view === "calls") return void (location.hash = addressOf(block, view));
  drawing?.boxes.get(focus)?.classList.remove("focus");
  focus = block;
  if (listing.checked) showFocus();
  else draw();
}

function navigate(): void {
  const address = new URLSearchParams(location.hash.slice(1));
  const found = page.functions.findIndex(({ name }) => name === address.get("function"));
  index = found < 0 ? page.start.index : found;
  view = VIEWS.find((known) => known === address.get("view")) ?? page.start.view;
  focus = view === "calls" ? index : 0;

  const fn = page.functions[index];
  document.title = `${fn.name} - ${page.title}`;
  byId("name").textContent = fn.name;
  byId("signature").textContent = fn.signature;
  fill(
    byId("views"),
    VIEWS.map((other) => link(other, addressOf(index, other), other === view)),
  );
  listFunctions();
  byId("functions").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  showSource(page, fn, currentBlocks(), moveFocus);
  draw();
}

let dragged = 0;
viewport.onpointerdown = () => (dragged = 0);
viewport.onpointermove = ({ buttons, movementX, movementY, target }) => {
  // Text in a block stays selectable.
  if (buttons !== 1 || !(target instanceof Element)) return;
  dragged += Math.hypot(movementX, movementY);
  if (target.closest("svg")) viewport.scrollBy(-movementX, -movementY);
};
viewport.onclick = ({ target }) => {
  const box = target instanceof Element && target.closest<HTMLElement>(".block");
  if (box && dragged <= DRAG_THRESHOLD && Number(box.dataset.index) !== focus) moveFocus(Number(box.dataset.index));
};
search.oninput = listFunctions;
search.onkeydown = ({ key }) => {
  if (key === "Enter") byId("functions").querySelector("a")?.click();
};
listing.onchange = draw;
zoom.oninput = () => {
  viewport.style.zoom = zoom.value;
  showFocus();
};
document.onkeydown = (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.select();
};
window.onhashchange = navigate;
navigate();
