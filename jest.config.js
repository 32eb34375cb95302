const transform = { "^.+\\.tsx?$": ["ts-jest", { tsconfig: "tsconfig.node.json", diagnostics: false }] };

module.exports = {
  testTimeout: 120_000,
  projects: [
    { displayName: "unit", transform, roots: ["src", "test"], testPathIgnorePatterns: ["/test/browser/"] },
    // These open the built site, which `npm test` brings up to date first.
    { displayName: "browser", transform, roots: ["test/browser"] },
  ],
};
