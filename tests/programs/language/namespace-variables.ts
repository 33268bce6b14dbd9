// Exported variables are properties, and the blocks of a namespace see each other's exports.
const scale = -1;
namespace Shapes.Flat {
  export let made = 0,
    next = made + 1;
  export let unset: number;
  export const scale = 2;
  export function make(): number {
    return ++made * scale;
  }
}
namespace Shapes.Flat {
  export var { width } = { width: make() + scale };
  export class Box {
    id = make();
  }
}
namespace Shapes {
  export const both = (made: number) => ({ made, flat: Flat.made, scale, kind: typeof Flat });
  export namespace Flat {
    export const reset = () => ([made, width] = [width, made]);
  }
}
namespace Shapes.Solid.Deep {
  export const area = () => Flat.width * both(1).flat;
}
const Flat = "outer";
Shapes.Flat.made += 10;
console.log(new Shapes.Flat.Box(), Shapes.both(7), Shapes.Flat.reset(), Shapes.Solid.Deep.area(), Flat);
console.log(Shapes.Flat.next, "unset" in Shapes.Flat, Shapes.Flat.made);
