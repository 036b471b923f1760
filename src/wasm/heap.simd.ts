/** Where the compiler's static data ends and the `Heap` may begin. */
export function heapBase(): usize {
  return __heap_base;
}
