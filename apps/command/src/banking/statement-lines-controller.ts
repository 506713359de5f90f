import {
  applyLine,
  changingLines,
  codeLines,
  ignoreLine,
  importJobs,
  importLine,
  importRules,
  matchLine,
  splitLine,
  statementLines,
  undoLine,
  usualMatchDays,
  type LineChanges,
} from '@counterfoil/banking';
import {
  statementLineCommands as routes,
  type ImportJobAnswer,
  type ImportRuleAnswer,
  type StatementLineAnswer,
} from '@counterfoil/contract';
import { refuse, type RecordAction } from '@counterfoil/ledger';
import { saveMaster } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class StatementLinesController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.mapStatementLine)
  mapStatementLine(@Valid() input: Input<typeof routes.mapStatementLine>): Promise<StatementLineAnswer> {
    return this.change(input, 'map', (changes) => splitLine(changes, input.id, [input.body]));
  }

  @Route(routes.splitStatementLine)
  splitStatementLine(@Valid() input: Input<typeof routes.splitStatementLine>): Promise<StatementLineAnswer> {
    const { parts, unbundled } = input.body;
    return this.change(input, 'split', (changes) =>
      parts.length < 2
        ? refuse('invalid_request', 'a split has two or more', 'parts')
        : splitLine(changes, input.id, parts, unbundled),
    );
  }

  @Route(routes.importStatementLine)
  importStatementLine(
    @Valid() input: Input<typeof routes.importStatementLine>,
  ): Promise<StatementLineAnswer> {
    return this.change(input, 'import', (changes) => importLine(changes, input.id, input.body));
  }

  @Route(routes.matchStatementLine)
  matchStatementLine(@Valid() input: Input<typeof routes.matchStatementLine>): Promise<StatementLineAnswer> {
    const { postings, days = usualMatchDays } = input.body;
    return this.change(input, 'match', (changes) => matchLine(changes, input.id, postings, days));
  }

  @Route(routes.applyStatementLine)
  applyStatementLine(@Valid() input: Input<typeof routes.applyStatementLine>): Promise<StatementLineAnswer> {
    return this.change(input, 'apply', (changes) => applyLine(changes, input.id, input.body));
  }

  @Route(routes.ignoreStatementLine)
  ignoreStatementLine(
    @Valid() input: Input<typeof routes.ignoreStatementLine>,
  ): Promise<StatementLineAnswer> {
    return this.change(input, 'ignore', (changes) => ignoreLine(changes, input.id, input.body.reason));
  }

  @Route(routes.undoStatementLine)
  undoStatementLine(@Valid() input: Input<typeof routes.undoStatementLine>): Promise<StatementLineAnswer> {
    return this.change(input, 'undo', (changes) => undoLine(changes, input.id));
  }

  @Route(routes.codeStatementLines)
  codeStatementLines(@Valid() input: Input<typeof routes.codeStatementLines>): Promise<ImportJobAnswer> {
    return this.records.run(input, importJobs, (work) =>
      changingLines(work, 'import', (changes) => codeLines(changes, input.body.lines)),
    );
  }

  @Route(routes.putImportRule)
  putImportRule(@Valid() input: Input<typeof routes.putImportRule>): Promise<ImportRuleAnswer> {
    const { id, body } = input;
    return this.records.run(input, importRules, (work) =>
      saveMaster(work, importRules, id, {
        ...body,
        name: body.name ?? work.get(importRules, id)?.name ?? id,
      }),
    );
  }

  private change(
    input: Input<typeof routes.undoStatementLine>,
    action: RecordAction<'statement-line'>,
    act: (changes: LineChanges) => void,
  ): Promise<StatementLineAnswer> {
    return this.records.run(input, statementLines, (work) => changingLines(work, action, act));
  }
}
