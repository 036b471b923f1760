/** Where this module's constants end. The build puts the next module's after them. */
export function constantsEnd(): usize {
  return __heap_base;
}
