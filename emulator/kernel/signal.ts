/** Calls its listeners in the order in which they were added. */
export class Signal<Value = void> {
  private listeners: readonly ((value: Value) => void)[] = [];

  /** Returns a function that removes the listener again, once if it was added twice. */
  listen(listener: (value: Value) => void): () => void {
    this.listeners = [...this.listeners, listener];
    let isListening = true;
    return () => {
      if (isListening)
        this.listeners = this.listeners.toSpliced(this.listeners.indexOf(listener), 1);
      isListening = false;
    };
  }

  emit(value: Value): void {
    const { listeners } = this;
    for (let index = 0; index < listeners.length; index++) listeners[index](value);
  }
}
