import assert from 'node:assert/strict';
import { Signal } from '../../../emulator/kernel/signal';

describe('a signal', () => {
  it('keeps the other subscription of a listener that was added twice', () => {
    const signal = new Signal<number>();
    const heard = [];
    const listener = (value) => heard.push(value);
    const remove = signal.listen(listener);
    signal.listen(listener);
    signal.emit(1);
    remove();
    remove();
    signal.emit(2);
    assert.deepEqual(heard, [1, 1, 2]);
  });
});
