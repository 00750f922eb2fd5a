/** Calls its listeners in the order in which they were added. */
export class Signal<Value = void> {
  private subscriptions: readonly { listener: (value: Value) => void }[] = [];

  /** Returns a function that ends this subscription. */
  listen(listener: (value: Value) => void): () => void {
    const subscription = { listener };
    this.subscriptions = [...this.subscriptions, subscription];
    return () => {
      this.subscriptions = this.subscriptions.filter((other) => other !== subscription);
    };
  }

  emit(value: Value): void {
    const { subscriptions } = this;
    for (let index = 0; index < subscriptions.length; index++) subscriptions[index].listener(value);
  }
}
