// The page's one state, and every way in which it changes.

import type { ReactiveControllerHost } from "lit";
import { objectOf, same, without, type JsonObject } from "../shared/json.ts";
import { physicsOf } from "../shared/reference.ts";
import { latest } from "../components/results.ts";
import { offlineState } from "./offline.ts";
import { defaultView, readView, type View } from "../render/view.ts";
import { drawnQuantity } from "../shared/quantities.ts";
import { normalize, type SolverError } from "../solver/index.ts";
import { Address, startingEntry, storedEntry } from "./address.ts";
import { builtIn, FIRST_PROBLEM } from "./catalogue.ts";
import { EdgeFinder } from "./edge-finder.ts";
import type { Edge } from "./edges.ts";
import { blankProblem, withoutInheritedReference } from "./edits.ts";
import type { FlowSetting } from "./flows.ts";
import { readLink, readShared, type Link } from "./link.ts";
import { withFilesOf } from "./problem-text.ts";
import { Runs, toSolverError } from "./runs.ts";
import type { PageState, Shared, Work } from "./state.ts";
import { record, redo, undo, undoable, type Undoable } from "./undo.ts";

/** A half-typed formula is usually invalid, so the check waits for a pause in the typing. */
const TYPING_MILLISECONDS = 450;

export interface EditOptions {
  /** Edits in a row with the same gesture undo as one, until `endGesture`. */
  gesture?: string;
  typing?: boolean;
}

function stateOf({ problem, pinned, view, moment }: Shared): PageState {
  return {
    screen: { name: "solve" },
    work: undoable({ problem, pinned, text: null }),
    view,
    moment,
    editing: false,
    drawer: view.field === "solution" ? undefined : "numerics",
  };
}

export class Store {
  state = stateOf(
    readShared(offlineState()) ??
      builtIn(FIRST_PROBLEM) ?? { problem: blankProblem, pinned: [], view: defaultView, moment: latest },
  );
  /** False until the address has been read. */
  ready = false;
  /** A message about a link or a file. */
  notice: string | undefined;
  readonly runs: Runs;
  readonly edgeFinder: EdgeFinder;

  /** Why the work's text cannot be read. */
  #textError: SolverError | undefined;
  readonly #scales = new Map<string | undefined, Pick<View, "colours" | "contours">>();
  #typing: ReturnType<typeof setTimeout> | undefined;
  readonly #address = new Address(() => ({ state: this.state, solved: this.runs.solved }));

  constructor(private readonly host: Pick<ReactiveControllerHost, "requestUpdate">) {
    this.runs = new Runs(host);
    this.edgeFinder = new EdgeFinder(host);
  }

  get work(): Work {
    return this.state.work.present;
  }

  /** Why the work has no picture of its own. */
  get error(): SolverError | undefined {
    return this.#textError ?? this.runs.error;
  }

  get textUnreadable(): boolean {
    return this.#textError !== undefined;
  }

  /** The named parts of the boundary whose place is known. */
  get edges(): Edge[] {
    return this.edgeFinder.edges(this.work.problem, this.runs.domain);
  }

  get flowSetting(): FlowSetting | undefined {
    const { domain, current } = this.runs;
    return domain && { ...domain, edges: this.edges, flowLines: current.results?.scene?.flowLines ?? [] };
  }

  /** Starts from what a reload left, or else from the address. */
  async start(): Promise<void> {
    addEventListener("popstate", () => void this.#returnTo());
    addEventListener("beforeunload", () => this.#address.leave());
    const entry = startingEntry();
    const link = entry ? undefined : await readLink(location.hash);
    this.state = entry?.state ?? (link?.shared ? stateOf(link.shared) : this.state);
    this.state = { ...this.state, screen: link?.screen ?? this.state.screen };
    this.notice = link?.errorMessage;
    this.runs.fallback = entry?.solved;
    this.ready = true;
    this.#settle();
    this.host.requestUpdate();
  }

  /** Follows a link within the page; with `shared`, to a problem that the link does not name. */
  async go(hash: string, shared?: Shared): Promise<void> {
    await this.#address.push(hash);
    this.#follow({ shared, ...(await readLink(hash)) });
  }

  /** Changes what is shown of the work. */
  show(change: Partial<Pick<PageState, "view" | "moment" | "editing" | "drawer" | "edge" | "sketch">>): void {
    this.#set(change);
  }

  /** Each species, the speed and the pressure keep their own colour scale and contours. */
  showView(view: View): void {
    const keyOf = ({ species }: View) => drawnQuantity(this.work.problem, species).key;
    const { view: old } = this.state;
    if (keyOf(view) === keyOf(old)) return this.#set({ view });
    this.#scales.set(keyOf(old), { colours: old.colours, contours: old.contours });
    this.#set({
      view: readView({
        ...view,
        colours: null,
        contours: old.contours && "auto",
        ...this.#scales.get(keyOf(view)),
      }),
    });
  }

  tell(notice: string | undefined): void {
    this.notice = notice;
    this.host.requestUpdate();
  }

  edit(problem: JsonObject, options: EditOptions = {}): void {
    if (same(problem, this.work.problem) && this.work.text === null) return;
    this.change({ problem: withoutInheritedReference(problem, this.work.problem), text: null }, options);
  }

  change(change: Partial<Work>, { gesture, typing }: EditOptions = {}): void {
    this.#setWork(record(this.state.work, { ...this.work, ...change }, gesture), typing);
  }

  endGesture(): void {
    this.state = { ...this.state, work: { ...this.state.work, gesture: undefined } };
  }

  /** Another problem altogether, as one step that can be undone. */
  open({ problem, pinned, view, moment }: Shared): void {
    this.#scales.clear();
    this.#set({ screen: { name: "solve" }, sketch: undefined });
    if (same(problem, this.work.problem) && same(pinned, this.work.pinned)) this.#settle();
    else this.change({ problem, pinned, text: null });
    this.#set({ view, moment, ...(view.field !== "solution" && { drawer: "numerics" }) });
  }

  /** While a polygon is drawn, its corners go first. */
  undo(): void {
    const { sketch, editing } = this.state;
    if (editing && sketch?.corners.length)
      return this.#set({ sketch: { ...sketch, corners: sketch.corners.slice(0, -1) } });
    this.#setWork(undo(this.state.work));
  }

  redo(): void {
    this.#setWork(redo(this.state.work));
  }

  #set(change: Partial<PageState>): void {
    this.state = { ...this.state, ...change };
    this.#address.update();
    this.host.requestUpdate();
  }

  #setWork(work: Undoable<Work>, typing = false): void {
    const [before, after] = [this.work.problem, work.present.problem];
    const { view, moment } = this.state;
    // A zoom or a cut line means nothing in another domain.
    const outerOf = (problem: JsonObject) => without(objectOf(physicsOf(problem).domain), "holes", "regions");
    const moved = !same(outerOf(before), outerOf(after));
    this.#set({
      work,
      moment: before === after ? moment : { ...moment, cycle: null },
      view: moved ? { ...view, camera: defaultView.camera, cut: null } : view,
    });
    clearTimeout(this.#typing);
    if (typing) this.#typing = setTimeout(() => this.#settle(), TYPING_MILLISECONDS);
    else this.#settle();
  }

  /** Brings the runs up to the state. Those of a hidden screen wait. */
  #settle(): void {
    const solving = this.state.screen.name === "solve";
    this.runs.setPaused(!solving);
    if (!solving) return;
    const { problem, pinned, text } = this.work;
    if (text === null) this.#textError = undefined;
    else void this.#read(text);
    this.runs.follow(problem, pinned);
  }

  async #read(text: string): Promise<void> {
    const outcome = await normalize(text).catch(toSolverError);
    if (text !== this.work.text) return;
    this.#textError = typeof outcome === "string" ? undefined : outcome;
    this.host.requestUpdate();
    if (typeof outcome !== "string") return;

    const { work, moment } = this.state;
    const earlier = [work.present, ...work.past.toReversed()].map(({ problem }) => problem);
    const problem = withFilesOf(objectOf(JSON.parse(outcome)), earlier);
    if (same(problem, work.present.problem)) return;
    this.#set({
      work: { ...work, present: { ...work.present, problem } },
      moment: { ...moment, cycle: null },
    });
    this.runs.follow(problem, work.present.pinned);
  }

  /** After Back or Forward, or an address typed by hand. */
  async #returnTo(): Promise<void> {
    this.#address.moved();
    const state = storedEntry()?.state;
    if (!state) return this.#follow(await readLink(location.hash));
    const { screen, work, view, moment } = state;
    this.#follow({ screen, shared: screen.name === "solve" ? { ...work.present, view, moment } : undefined });
  }

  #follow({ screen, shared, errorMessage }: Link): void {
    this.notice = errorMessage;
    if (shared) return this.open(shared);
    this.#set({ screen });
    this.#settle();
  }
}
