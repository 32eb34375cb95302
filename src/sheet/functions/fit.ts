import { BadInput } from "../../core/errors";
import { MODELS } from "../../core/models";
import { define, optional } from "../definition";
import { findModel, supportedModels } from "../models";
import { readRequest } from "../portfolio";
import { assumptionsTable } from "../read/assumptions-table";
import { readText } from "../read/scalars";
import { resultTable } from "../table";
import { data, options } from "./parameters";

function modelsWith(member: "parameters" | "covariation"): string {
  return MODELS.flatMap((model) => (model[member] ? [model.name] : [])).join(", ");
}

export const FIT = define({
  name: "FIT",
  summary: "A model's parameters, as a table of assumptions that can be edited and passed back as data.",
  details:
    "The parameters are for one period, from the rows on which every asset has a return. Passed back with the same " +
    'model, the table gives the same results; under "modified", "corrected" and "stable", and under "t" with ' +
    'df=fit, for single assets only. With output=covariation it is the covariation matrix of "stable-index".',
  parameters: [data, optional("model", "text", `One of ${modelsWith("parameters")}. Default: normal.`), options],
  example: [{ range: "returns" }, "normal"],
  run(args) {
    const { dataset, options: settings } = readRequest({ data: args.data, options: args.options });
    const byDefault = supportedModels(dataset).find((model) => model.parameters);
    const model = findModel(readText(args.model, "model") ?? byDefault?.name, dataset);
    const { market } = dataset.select();
    if (settings.output === "covariation") {
      if (!model.covariation) {
        throw new BadInput(`output: "${model.name}" has no covariation. Use the model ${modelsWith("covariation")}.`);
      }
      const rows = model.covariation(market, settings).map((row, i) => [market.names[i], ...row]);
      return resultTable(settings, ["Asset", ...market.names], rows);
    }
    if (!model.parameters) {
      throw new BadInput(
        `model: "${model.name}" is the sample itself and has no parameters. Use one of ${modelsWith("parameters")}.`,
      );
    }
    const [header, ...rows] = assumptionsTable(model.parameters(market, settings));
    return resultTable(settings, header.map(String), rows);
  },
});
