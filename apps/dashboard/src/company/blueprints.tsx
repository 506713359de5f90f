import type { BlueprintBatch } from '@counterfoil/client';
import type { Blueprint } from '@counterfoil/ledger';
import { useState, type ReactNode } from 'react';
import { useBook, useCompany } from '../data/book';
import { useRead } from '../data/reads';
import { parseQuantity, whileTyping } from '../format/amounts';
import { TypedError } from '../format/typed';
import { inWords } from '../format/words';
import { useChoices } from '../records/records';
import { TaxCodeField } from '../tax/tax-codes';
import { AccountField } from '../ui/account-field';
import { classes } from '../ui/classes';
import { FormDialog, Opens } from '../ui/dialog';
import { AmountField, Checkbox, given, SelectField, TextField, useFields } from '../ui/fields';
import { pathOfLine, RemoveLine, useLines } from '../ui/lines';
import { Card, Page } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { DraftPostings } from './draft-postings';
import { draftTabs } from './tabs';
import { UnitField } from './unit-field';

type Line = Blueprint['lines'][number];

interface BlueprintProps {
  name: string;
  blueprint: Blueprint;
  onClose: () => void;
}

export function Blueprints(): ReactNode {
  const { may } = useBook();
  const company = useCompany();
  return (
    <Page
      title="Drafts"
      subtitle="A blueprint works out an entry’s lines from a few figures"
      tabs={draftTabs}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <BlueprintForm onClose={close} />}>
            New blueprint
          </Opens>
        )
      }
    >
      <Loaded from={company}>
        {({ blueprints }) => (
          <Card>
            <Table
              label="Blueprints"
              rows={Object.entries(blueprints)}
              keyOf={([name]) => name}
              empty={
                <Empty icon="pencil" title="No blueprints yet">
                  A salary, say, with its tax and net pay worked out from the gross.
                </Empty>
              }
              columns={[
                {
                  title: 'Blueprint',
                  kind: 'main',
                  cell: ([name, { lines }]) => (
                    <>
                      {name}
                      <small>{lines.map(({ account }) => account).join(', ')}</small>
                    </>
                  ),
                },
                { title: 'Asks for', isExtra: true, cell: ([, { parameters }]) => parameters.join(', ') },
                may('write') && {
                  title: 'Actions',
                  kind: 'actions',
                  cell: ([name, blueprint]) => (
                    <div className="row-actions">
                      <Opens isSmall dialog={(onClose) => <UseForm {...{ name, blueprint, onClose }} />}>
                        Use
                      </Opens>
                      <Opens
                        isSmall
                        kind="quiet"
                        dialog={(onClose) => <BlueprintForm {...{ name, blueprint, onClose }} />}
                      >
                        Edit
                      </Opens>
                    </div>
                  ),
                },
              ]}
            />
          </Card>
        )}
      </Loaded>
    </Page>
  );
}

const blankLine: Line = { account: '', side: 'debit', amount: '' };
const isBlank = ({ account, amount }: Line): boolean => `${account}${amount}`.trim() === '';

/** Every word in the amounts is a figure to ask for, except `rest`. */
function parametersOf(lines: Line[], before: string[] = []): string[] {
  const words = lines.flatMap(({ amount }) => amount.match(/\b[a-z]\w*/gi) ?? []);
  return [...new Set(words)].filter((word) => word !== 'rest' || before.includes(word));
}

function BlueprintForm({
  name: known,
  blueprint,
  onClose,
}: Partial<BlueprintProps> & { onClose: () => void }): ReactNode {
  const taken = useCompany().data?.blueprints ?? {};
  const hasCodes = (useChoices('tax-codes') ?? []).length > 0;
  const [{ id }, bind] = useFields({ id: known ?? '' });
  const [lines, update] = useLines(blueprint?.lines ?? [], blankLine, isBlank, 2);
  const parameters = parametersOf(lines, blueprint?.parameters);
  return (
    <FormDialog
      title={known ? `Edit ${known}` : 'New blueprint'}
      subtitle="An amount is arithmetic on figures that you name, such as gross * 0.2. One line may say rest."
      shape="wide"
      action="Save blueprint"
      done="Blueprint saved"
      summary={
        parameters.length > 0 && <span className="muted">It will ask for {parameters.join(', ')}.</span>
      }
      onClose={onClose}
      send={(client, key) => {
        if (!known && Object.hasOwn(taken, id.trim()))
          throw new TypedError('a blueprint has this name already. Give another', id.trim());
        const filled = lines
          .filter((line) => !isBlank(line))
          .map((line) => ({ ...line, account: line.account.trim() }));
        return client.setBlueprint(id.trim(), { ...blueprint, parameters, lines: filled }, key);
      }}
    >
      {!known && <TextField label="Name" required {...bind('id')} />}
      <div className={classes('lines entry-lines blueprint-lines', hasCodes && 'with-tax')}>
        {lines.map((line, at) => {
          const path = pathOfLine('lines', lines, at, isBlank);
          const field = (name: 'account' | 'side' | 'amount' | 'taxCode', label: string) =>
            ({
              ...{ isBare: true, label: `${label} ${at + 1}`, name: path(name), value: line[name] ?? '' },
              onChange: (value: string) =>
                update(lines.with(at, { ...line, [name]: name === 'taxCode' ? given(value) : value })),
            }) as const;
          const required = at < 2 || !isBlank(line);
          return (
            <div key={at} className="line">
              <AccountField placeholder="Account" required={required} {...field('account', 'Account')} />
              <SelectField
                options={[
                  ['debit', 'Debit'],
                  ['credit', 'Credit'],
                ]}
                {...field('side', 'Side')}
              />
              <TextField placeholder="Amount" required={required} {...field('amount', 'Amount')} />
              <TaxCodeField {...field('taxCode', 'Tax code')} />
              {!isBlank(line) && <RemoveLine at={at} onClick={() => update(lines.toSpliced(at, 1))} />}
            </div>
          );
        })}
      </div>
    </FormDialog>
  );
}

function UseForm({ name, blueprint, onClose }: BlueprintProps): ReactNode {
  const { today } = useBook();
  const [{ date, description, unit, isDraft }, bind] = useFields({
    date: today,
    description: name,
    unit: '',
    isDraft: false,
  });
  const [figures, setFigures] = useState(blueprint.parameters.map(() => ''));
  const batchOf = (postsEntries: boolean): BlueprintBatch => ({
    ...{ date, description: given(description), postsEntries },
    calls: [
      {
        ...{ blueprint: name, unit: given(unit) },
        parameters: Object.fromEntries(
          blueprint.parameters.map((own, at) => [own, parseQuantity(figures[at] ?? '')]),
        ),
      },
    ],
  });
  const trial = whileTyping(() => ({ ...batchOf(false), description: undefined }));
  const preview = useRead(['blueprint', trial], async (client) => trial && client.previewBatch(trial), {
    isWanted: trial !== undefined,
  });
  const postings = trial && !preview.error && preview.data?.entries[0]?.postings;
  return (
    <FormDialog
      title={name}
      action={isDraft ? 'Save draft' : 'Post entry'}
      done={isDraft ? 'Draft saved' : 'Entry posted'}
      onClose={onClose}
      send={(client, key) => client.commitBatch(batchOf(!isDraft), key)}
    >
      <div className="form-grid">
        {blueprint.parameters.map((parameter, at) => (
          <AmountField
            key={parameter}
            label={inWords(parameter)}
            required
            value={figures[at] ?? ''}
            onChange={(text) => setFigures(figures.with(at, text))}
          />
        ))}
        <TextField label="Date" type="date" required {...bind('date')} name="date entries[0].date" />
        <TextField label="Description" className="whole" {...bind('description')} />
        <UnitField {...bind('unit')} />
        <Checkbox label="Keep it as a draft" {...bind('isDraft')} />
      </div>
      {postings && <DraftPostings postings={postings} />}
    </FormDialog>
  );
}
