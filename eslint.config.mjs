import { readFileSync } from "node:fs";

import js from "@eslint/js";
import globals from "globals";

// The files that are older than the checks are left out of both.
const { exclude } = JSON.parse(readFileSync("tsconfig.json", "utf8"));

export default [
  { ignores: [".venv/", "build/", ...exclude] },
  {
    files: ["ssg_ui/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: "error",
      "prefer-const": "error",
      "no-shadow": "error",
      "no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // Python marks names and numbers with control characters.
      "no-control-regex": "off",
    },
  },
];
