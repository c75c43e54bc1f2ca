import js from '@eslint/js';

export default [
  { ignores: ['build*/', 'out/'] },
  js.configs.recommended,
  {
    rules: {
      'no-undef': 'off', // tsc knows the browser's and Node's names, and checks this
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      eqeqeq: 'error',
      'max-len': ['error', { code: 120, ignoreStrings: true, ignoreTemplateLiterals: true }],
      'no-restricted-properties': ['error', ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(
        (property) => ({ property, message: "Users' names must stay text: build elements with el()." }))],
    },
  },
];
