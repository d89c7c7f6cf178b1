import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["internal/report/**", "cmd/solve/internal/page/**"], languageOptions: { globals: globals.browser } },
  { files: ["bench/**"], languageOptions: { globals: globals.node } },
  {
    // A page joins these scripts into one module, so each uses names that another declares.
    // .ci/js/check lints the joined text too, with these rules in full.
    files: ["internal/report/assets/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
];
