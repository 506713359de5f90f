import { monthNames } from '@counterfoil/calendar';
import { fiscalStartOf } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { capitalised } from '../format/words';
import { FormDialog, Opens } from '../ui/dialog';
import { Download } from '../ui/download';
import { given, SelectField, TextField, useFields } from '../ui/fields';
import { Card, Facts, Page } from '../ui/page';
import { AccountingFields, useAccountingFields } from './accounting-fields';
import { SellerCard } from './seller';

export const settingsTabs = [
  ['settings', 'Book'],
  ['settings/tokens', 'Tokens'],
  ['settings/webhooks', 'Webhooks'],
  ['settings/setup', 'Set-up'],
] as const;

export function Settings(): ReactNode {
  const { settings, title } = useBook();
  const start = fiscalStartOf(settings);
  return (
    <Page title="Settings" tabs={settingsTabs}>
      <Card
        title="This book"
        aside={
          <Opens isSmall dialog={(close) => <SettingsForm onClose={close} />}>
            Edit
          </Opens>
        }
      >
        <div className="card-body">
          <Facts
            of={{
              Name: title,
              'In the API': <code>{settings.book}</code>,
              Contact: settings.contact,
              Currency: settings.currency ?? 'Not set',
              'Year starts on': `${start.day} ${capitalised(monthNames[start.month - 1] ?? '')}`,
              'Time zone': settings.timeZone ?? 'UTC',
              Method:
                settings.method === 'accrual'
                  ? 'Accrual: documents post when they are approved'
                  : 'Cash: documents post when they are paid',
              Rules: settings.strict
                ? 'Strict: entries keep to the chart and are numbered'
                : 'Open: accounts appear on first use',
            }}
          />
        </div>
      </Card>
      <SellerCard />
      <Card title="Take it with you">
        <div className="card-body stack">
          <p className="muted">
            Ledger and hledger read the journal. The log holds everything, and can be verified without a
            server.
          </p>
          <div className="actions">
            <Download file="book.journal" read={(client) => client.journal()}>
              Journal
            </Download>
            <Download file="events.jsonl" read={(client) => client.events()}>
              Event log
            </Download>
          </div>
        </div>
      </Card>
    </Page>
  );
}

function SettingsForm({ onClose }: { onClose: () => void }): ReactNode {
  const { settings } = useBook();
  const [{ name, contact, currency, timeZone }, bind] = useFields({
    ...{ name: settings.name ?? '', contact: settings.contact ?? '', currency: settings.currency ?? '' },
    timeZone: settings.timeZone ?? '',
  });
  const accounting = useAccountingFields();
  const zones = new Set([timeZone, ...Intl.supportedValuesOf('timeZone')].filter(Boolean));
  return (
    <FormDialog
      title="Book settings"
      action="Save"
      done="Settings saved"
      onClose={onClose}
      send={(client, key) =>
        client.open(
          {
            ...{
              name: given(name) ?? null,
              contact: given(contact) ?? null,
              currency: given(currency) ?? null,
              timeZone: given(timeZone) ?? null,
            },
            ...accounting.input(),
          },
          key,
        )
      }
    >
      <div className="form-grid">
        <TextField label="Name" className="whole" {...bind('name')} />
        <TextField
          label="Contact"
          className="whole"
          hint="Printed under the name on statements."
          {...bind('contact')}
        />
        <TextField label="Currency" {...bind('currency')} />
        <SelectField
          label="Time zone"
          options={[['', 'UTC'], ...[...zones].map((zone) => [zone, zone] as const)]}
          {...bind('timeZone')}
        />
        <AccountingFields {...accounting} />
      </div>
    </FormDialog>
  );
}
