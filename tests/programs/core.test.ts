import { testPrograms } from "../oracle.ts";

testPrograms((folder) => folder === "core");
