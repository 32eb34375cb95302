require("./install").install();
require("./build").build();
require("../dist/node/cli/serve")
  .serve(process.argv.slice(2))
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
