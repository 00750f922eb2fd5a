import type { Machine, Notice } from '../../../emulator';
import type { LaunchOptions } from '../../launch-options';
import type { LineRange } from '../../program';
import { contains } from '../../program/addresses';
import { lazy, lazyByKey } from '../../program/lazy';
import { Emitter } from '../emitter';
import { describeCode } from '../places';
import type { Target } from '../target';
import { isCrossbarAhead } from './crossbar-ahead';
import { MemoryFlow } from './memory-flow';
import { MissingHandlers } from './missing-handler';
import { ReentryGuard } from './reentry';
import { Rehearsal } from './rehearsal';
import type { Finding } from './rules';
import { StackGuard } from './stack-overflow';
import { findStartUp, type StartUp } from './start-up';
import { explainWatchdogReset } from './watchdog';
import { checkXramPage } from './xram-page';

export interface Occurrence {
  readonly rule: string;
  readonly message: string;
  readonly line?: LineRange;
  /** `main.c:12`, or for code without lines its routine or address. None if no code did it. */
  readonly place?: string;
}

/** A mistake, once for its rule and place. */
export interface Diagnostic extends Occurrence {
  count: number;
}

export interface DiagnosticEvents {
  /** The first time at its place. */
  found: Diagnostic;
  /** Every time, in a replay too. */
  occurred: Occurrence;
}

interface Subject extends Target {
  readonly options: LaunchOptions;
  readonly isReplaying: boolean;
}

export function formatDiagnostic({ place, message, rule }: Occurrence): string {
  return `${place === undefined ? '' : `${place}: `}warning: ${message} [${rule}]`;
}

/** Collects the emulator's notices, and applies the rules that need to know the program. */
export class Diagnostics extends Emitter<DiagnosticEvents> {
  /** The sum of all counts. */
  total = 0;

  private readonly byRuleAndPlace = new Map<string, Diagnostic>();
  private readonly lineAt = lazyByKey((address: number) => this.subject.program.lineAt(address));
  private readonly flow = lazy(() => new MemoryFlow(this.subject.program));
  private readonly ignored: ReadonlySet<string>;
  private readonly startUp: StartUp | undefined;
  private readonly missingHandlers: MissingHandlers;

  constructor(
    private readonly subject: Subject,
    private readonly spareMachine: () => Machine,
  ) {
    super();
    this.ignored = new Set(subject.options.ignoreDiagnostics);
    this.startUp = findStartUp(subject.program.image.bytes);
    this.missingHandlers = new MissingHandlers(subject, this.startUp);
    subject.machine.on('notice', (notice) => this.report(this.interpret(notice)));
    this.watchInterrupts();
    this.watchStack();
  }

  get all(): Diagnostic[] {
    return [...this.byRuleAndPlace.values()];
  }

  private watchInterrupts(): void {
    const { subject } = this;
    const reentry = this.ignored.has('reentered-function')
      ? undefined
      : new ReentryGuard(subject, new Rehearsal(subject.machine, this.spareMachine));
    subject.machine.on('interrupt', (entry) => {
      this.report(this.missingHandlers.check(entry.vector) ?? reentry?.check(entry));
    });
  }

  private watchStack(): void {
    const { subject, startUp } = this;
    const stack = new StackGuard(subject);
    const wrongPage = lazy(
      () => startUp && checkXramPage(subject.program.image.bytes, startUp, this.spareMachine),
    );
    subject.machine.on('stack-peak', (peak) => {
      this.report(stack.check(peak));
      // The call of the hook is the first push after a reset, and the loops that page come next.
      if (peak.pc === startUp?.hookCall) this.report(wrongPage());
    });
  }

  private interpret(notice: Notice): Finding | undefined {
    const { rule, pc } = notice;
    if (rule === 'erased-code' && this.isInMissingHandler()) return undefined;
    if (notice.awaitsCrossbar && isCrossbarAhead(this.subject, this.flow())) return undefined;
    const message =
      rule === 'watchdog-reset'
        ? explainWatchdogReset(this.subject, this.startUp, notice)
        : notice.message;
    // The board's parts, such as the USB host, give notices with a PC of -1.
    return { rule, message, address: pc < 0 ? undefined : pc };
  }

  private isInMissingHandler(): boolean {
    return this.subject.machine
      .callStack()
      .some(({ interrupt }) => interrupt !== undefined && this.missingHandlers.check(interrupt));
  }

  private report(finding: Finding | undefined): void {
    if (!finding || this.ignored.has(finding.rule)) return;
    const { rule, message, address, subject = '' } = finding;
    const occurrence: Occurrence = {
      rule,
      message,
      ...(address !== undefined && this.locate(address)),
    };
    if (!this.subject.isReplaying)
      this.count(`${rule} ${subject} ${occurrence.place ?? message}`, occurrence);
    this.emit('occurred', occurrence);
  }

  private count(key: string, occurrence: Occurrence): void {
    this.total++;
    const known = this.byRuleAndPlace.get(key);
    if (known) {
      known.count++;
      return;
    }
    const diagnostic = { ...occurrence, count: 1 };
    this.byRuleAndPlace.set(key, diagnostic);
    this.emit('found', diagnostic);
  }

  private locate(address: number): Pick<Occurrence, 'line' | 'place'> {
    const line = this.lineAt(address) ?? this.callersLine(address);
    if (line) return { line, place: `${line.file.name}:${line.line}` };
    const isStartUp = this.startUp && contains(this.startUp, address);
    return { place: isStartUp ? 'start-up code' : describeCode(this.subject.program, address) };
  }

  /** For code without source: the nearest caller that has some, or `main` for the start-up code. */
  private callersLine(address: number): LineRange | undefined {
    const { machine, program } = this.subject;
    let outermost = address;
    for (const { callSite, interrupt } of machine.callStack()) {
      if (interrupt !== undefined) return undefined;
      const line = this.lineAt(callSite);
      if (line) return line;
      outermost = callSite;
    }
    if (!this.startUp || !contains(this.startUp, outermost)) return undefined;
    return program.functionsNamed('main').at(0)?.lines.at(0);
  }
}
