import type { Budget } from "../budget.ts";
import type { CodePage } from "../bytes/codepage.ts";
import type { BlankNumbers } from "../images/formats.ts";
import type { Image } from "../images/image.ts";
import { ImageSet } from "../images/image-set.ts";
import { checkLimit } from "../limits.ts";
import type { Coding } from "../lists/codec/items.ts";
import { cancellation, fault } from "../lists/faults.ts";
import { List } from "../lists/list.ts";
import type { Block } from "../lists/store/block.ts";
import type { ItemStore } from "../lists/store/item-store.ts";
import { MemoryStore } from "../lists/store/memory-store.ts";
import { StepBudget } from "../regex/budget.ts";
import type { Counter } from "../statistics/counters.ts";
import type { Need, Services } from "./services.ts";
import { Terminal } from "./terminal.ts";

/** The fields of the current record, in order. */
export type CurrentRecord = readonly (readonly [name: string, value: string])[];

export interface ContextSettings {
  readonly codePage: CodePage;
  readonly budget: Budget;
  readonly images?: ImageSet;
  readonly record?: CurrentRecord;
  readonly lobuff?: number;
  readonly blankNumbers?: BlankNumbers;
  readonly services?: Services;
}

const MAX_WARNINGS = 20;

/**
 * What the operations of one request share.
 *
 * It also decides who owns a list, since the bytes of a list count against the request's budget until it is freed:
 * - A stored list belongs to its namespace, and is never freed here.
 * - A list in memory has a reference count. Each variable or $list identifier that holds it calls `retain`, and
 *   calls `release` when it gets another list.
 * - `sweep`, at the end of a step or statement, frees the lists that nothing holds: those that it made and gave to
 *   nobody, and those whose last holder it overwrote.
 */
export class Context {
  readonly codePage: CodePage;
  readonly budget: Budget;
  readonly regexBudget: StepBudget;
  /** Each request of a SOUL text has images of its own. */
  images: ImageSet;
  readonly blankNumbers: BlankNumbers | undefined;
  readonly record: CurrentRecord | undefined;
  readonly services: Services;
  readonly terminal: Terminal;
  readonly warnings: string[] = [];
  /** The label of the running call's site. Without one, the call is a site of its own. */
  site: string | undefined;

  /** The list of each identifier, from 1. */
  readonly #lists: List[] = [];
  #siteIds: Map<string, Map<number, number>> | undefined;
  /** How many holders each store has that was made here. A namespace's stores are not among them. */
  readonly #references = new Map<ItemStore, number>();
  /** The stores that have been without a holder since the last sweep. */
  #unreferenced: ItemStore[] = [];

  constructor({
    codePage,
    budget,
    images = new ImageSet([]),
    record,
    lobuff,
    blankNumbers,
    services = {},
  }: ContextSettings) {
    this.codePage = codePage;
    this.budget = budget;
    this.regexBudget = new StepBudget(budget);
    this.images = images;
    this.record = record;
    this.blankNumbers = blankNumbers;
    this.services = services;
    this.terminal = new Terminal(this, lobuff);
  }

  /** Starts the next request of a SOUL text. Only the output and the stored lists pass from one to the next. */
  beginRequest(images: ImageSet): void {
    this.images = images;
    this.terminal.capture = undefined;
    for (const list of this.#lists.splice(0)) this.release(list);
    this.#siteIds = undefined;
    this.services.global?.active.clear();
    this.services.session?.active.clear();
    this.sweep();
  }

  /** How to read and write the items of a list that is bound to `image`. */
  coding(image?: Image): Coding {
    return { codePage: this.codePage, image, blankNumbers: this.blankNumbers };
  }

  /** A list in memory. It lasts until the next sweep, unless something retains it. */
  newList(blocks: Iterable<Block> = [], image?: Image): List {
    const store = new MemoryStore(this.budget);
    this.#references.set(store, 0);
    this.#unreferenced.push(store);
    store.append(blocks);
    return new List(store, image);
  }

  hasList(id: number): boolean {
    return this.#lists[id - 1] !== undefined;
  }

  list(id: number): List {
    if (!this.hasList(id)) throw fault("bad-list", `No list has the identifier ${id}.`);
    return this.#lists[id - 1];
  }

  /**
   * Gives `list` the identifier of the running call's site, and releases the list that the site made before.
   * A site that makes several lists tells them apart by `slot`.
   */
  identify(list: List, slot = 0): number {
    this.#siteIds ??= new Map();
    const ids = this.site === undefined ? undefined : (this.#siteIds.get(this.site) ?? new Map<number, number>());
    const id = ids?.get(slot) ?? this.#lists.length + 1;
    checkLimit("programLists", id);
    if (ids && this.site !== undefined) this.#siteIds.set(this.site, ids.set(slot, id));
    if (this.hasList(id)) this.release(this.list(id));
    this.retain(list);
    this.#lists[id - 1] = list;
    return id;
  }

  retain({ store }: List): void {
    const count = this.#references.get(store);
    if (count !== undefined) this.#references.set(store, count + 1);
  }

  release({ store }: List): void {
    const count = this.#references.get(store);
    if (count !== undefined) this.#references.set(store, count - 1);
    if (count === 1) this.#unreferenced.push(store);
  }

  sweep(): void {
    if (this.#unreferenced.length === 0) return;
    for (const store of this.#unreferenced) {
      if (this.#references.get(store) !== 0) continue;
      this.#references.delete(store);
      store.clear();
    }
    this.#unreferenced = [];
  }

  /** A part of the services. The request is cancelled if it is not there. */
  need<Name extends Need>(name: Name): NonNullable<Services[Name]> {
    const part = this.services[name];
    if (part) return part;
    throw cancellation(name === "session" ? "No session is open." : `This request cannot reach "${name}".`);
  }

  count(counter: Counter, amount: number): void {
    this.services.counters?.count(counter, amount);
  }

  /** Points out a documented rule that is likely to surprise. */
  warn(text: string): void {
    if (this.warnings.length < MAX_WARNINGS && !this.warnings.includes(text)) this.warnings.push(text);
  }
}
