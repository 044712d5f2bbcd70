/** An array in the module's memory, known by its address alone. Nothing checks its bounds. */
@unmanaged
@final
export class Span<T> {
  @inline
  @operator("[]")
  get(i: i32): T {
    return load<T>(this.address(i));
  }

  @inline
  @operator("[]=")
  set(i: i32, value: T): void {
    store<T>(this.address(i), value);
  }

  @inline
  address(i: i32): usize {
    return changetype<usize>(this) + (usize(i) << alignof<T>());
  }

  /** The same array from entry `i` on. */
  @inline
  from(i: i32): Span<T> {
    return changetype<Span<T>>(this.address(i));
  }
}

export type Ints = Span<i32>;
export type Floats = Span<f32>;
export type Doubles = Span<f64>;
