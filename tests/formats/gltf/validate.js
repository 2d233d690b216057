// Prints, as JSON, the errors that Khronos's validator finds in each file named.
const fs = require("fs");
const validator = require("gltf-validator");

(async () => {
  const errors = {};
  for (const file of process.argv.slice(2)) {
    const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)));
    const messages = report.issues.messages.filter((message) => message.severity === 0);
    if (messages.length) errors[file] = messages;
  }
  console.log(JSON.stringify(errors));
})();
