import { readFileSync } from "node:fs";

import js from "@eslint/js";

// The files that are older than the checks are left out of both.
const { exclude } = JSON.parse(readFileSync("tsconfig.json", "utf8"));

export default [
  { ignores: [".venv/", "build/", ...exclude] },
  {
    files: ["ssg_ui/**/*.js"],
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: "error",
      "prefer-const": "error",
      "no-shadow": "error",
      // The scripts share one scope, which tsc sees and ESLint does not.
      "no-undef": "off",
      "no-unused-vars": ["error", { varsIgnorePattern: ".", argsIgnorePattern: "^_" }],
      // Python marks names and numbers with control characters.
      "no-control-regex": "off",
    },
  },
];
