import { LineField, optional } from '../declare/fields';
import { PostingsField, type PostingBody } from '../entries/requests';

export class BudgetBody {
  @LineField({ example: 'monthly from 2026-01' }) period!: string;
  @LineField(optional) description?: string;
  @PostingsField() postings!: PostingBody[];
}
