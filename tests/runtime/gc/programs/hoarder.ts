// Catches nothing, and uses none of the collector's extras.

type Link = { next: Link | null };

console.log("start");
let head: Link = { next: null };
for (let count = 0; count < 1e6; count++) head = { next: head };
let length = 0;
for (let link: Link | null = head; link; link = link.next) length++;
console.log(length > 1e6 ? "done" : "lost some");
