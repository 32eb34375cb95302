import { CATALOG } from "../sheet/catalog";
import { createCalculator } from "./calculator";

const { calculate } = createCalculator();
for (const { name, parameters } of CATALOG) {
  CustomFunctions.associate(name, (...args: never[]) => calculate(name, args.slice(0, parameters.length)));
}
