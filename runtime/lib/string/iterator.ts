import { stringLength } from "../../intrinsics/index.ts";
import { Cursor } from "../array/cursors.ts";
import { pointAt, pointString, unitsIn } from "./codePoints.ts";
import { asPosition, flatten } from "./forms.ts";

export class StringIterator extends Cursor<string> {
  declare readonly $flat: string;
  declare $index: number;

  constructor(text: string) {
    super();
    this.$flat = flatten(text);
    this.$index = 0;
  }

  get [Symbol.toStringTag](): string {
    return "String Iterator";
  }

  $has(_position: number): boolean {
    return this.$index < stringLength(this.$flat);
  }

  $at(_position: number): string {
    const point = pointAt(this.$flat, this.$index);
    this.$index = asPosition(this.$index + unitsIn(point));
    return pointString(point);
  }
}
