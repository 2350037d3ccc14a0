/** workerd imports a .wasm file as its compiled module. Declared so, it need not exist for a type check. */
declare module "*.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}
