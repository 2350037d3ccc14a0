import type { Image } from "./image.ts";
import type { ImageItem, ItemValue } from "./item.ts";
import type { ImageBlock } from "./layout.ts";

/** The images of one request, and what they hold. They start prepared. */
export class ImageSet {
  readonly first: Image | undefined;
  readonly #images: readonly Image[];
  /** Most requests have no image, and are spared these. */
  readonly #byName: ReadonlyMap<string, Image> | undefined;
  #storage: Map<ImageBlock, Uint8Array> | undefined;

  constructor(images: readonly Image[]) {
    this.first = images.at(0);
    this.#images = images;
    this.#byName = this.first && new Map(images.map((image) => [image.name, image]));
  }

  /** An image by its name or by one of its items: `PRODUCT` or `%product:code`. */
  find(reference: string): Image | undefined {
    const [name, itemName] = splitReference(reference);
    const image = this.#byName?.get(name);
    return itemName === undefined || image?.item(itemName) ? image : undefined;
  }

  /** An item, as `%PRODUCT:CODE` or `ORDER:QTY(2)`. An item of `bound`, a list's own image, may go by its name alone. */
  findItem(reference: string, bound?: Image): ImageItem | undefined {
    const [name, itemName] = splitReference(reference);
    if (itemName === undefined) return bound?.item(name);
    const image = this.#byName?.get(name) ?? (bound?.name === name ? bound : undefined);
    return image?.item(itemName);
  }

  /** The image's own bytes, not a copy. Images of one block share them. */
  contents(image: Image): Uint8Array {
    const { block, origin, length } = image.layout;
    this.#storage ??= new Map();
    let storage = this.#storage.get(block);
    if (!storage) {
      storage = new Uint8Array(block.images.reduce((end, each) => Math.max(end, each.origin + each.length), 0));
      this.#storage.set(block, storage);
      // The first image of a block is prepared last, since the others only redefine it.
      const members = this.#images.filter((each) => each.layout.block === block);
      for (const member of members.includes(image) ? members.reverse() : [image]) this.prepare(member);
    }
    return storage.subarray(origin, origin + length);
  }

  prepare(image: Image): void {
    image.prepare(this.contents(image));
  }

  assign(item: ImageItem, value: ItemValue): void {
    item.assign(this.contents(item.image), value);
  }

  value(item: ImageItem): string | number {
    return item.read(this.contents(item.image));
  }

  /** What the image holds, as a list item. */
  toItem(image: Image): Uint8Array {
    return image.toItem(this.contents(image));
  }

  load(image: Image, item: Uint8Array): void {
    image.load(this.contents(image), item);
  }
}

/** What stands before a colon, in upper case and without a percent sign, and what stands after it. */
function splitReference(reference: string): [string, string | undefined] {
  const text = reference.trim().replace(/^%/, "").toUpperCase();
  const colon = text.indexOf(":");
  return colon < 0 ? [text, undefined] : [text.slice(0, colon), text.slice(colon + 1)];
}
