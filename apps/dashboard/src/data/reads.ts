/** Reads that keep themselves current. Each asks again once the book has moved on and its last answer is in. */
import type { BookClient, MomentParameters } from '@counterfoil/client';
import {
  hashKey,
  keepPreviousData,
  useInfiniteQuery,
  useQuery,
  useQueryClient,
  type InfiniteData,
} from '@tanstack/react-query';
import { useEffect, useMemo, useRef } from 'react';
import { useLive, useSource, type Source } from './source';

export interface Reading<Value> {
  data: Value | undefined;
  error: Error | null;
  /** The data is still that of the filters before. */
  isOutdated: boolean;
  retry: () => unknown;
}

export interface Pages<Item> extends Reading<Item[]> {
  hasMore: boolean;
  loadMore: () => void;
  /** Set when the book has moved on under a list that is too long to be read again unasked. */
  catchUp?: () => void;
}

interface Stamped<Value> {
  value: Value;
  /** It holds at least this position. */
  position: number;
}

type Cursor = string | number;
export interface Page<Item, Next> {
  items: Item[];
  next?: Next | null;
}

const pagesRefreshedMax = 3;

async function stamped<Value>(
  { live, asOf }: Source,
  read: (moment: MomentParameters) => Promise<Value>,
): Promise<Stamped<Value>> {
  const { position } = live.current();
  const value = await read(asOf === undefined ? { minPosition: position } : { asOf });
  const answered = (value as { position?: unknown } | null)?.position;
  return { value, position: Math.max(position, typeof answered === 'number' ? answered : 0) };
}

/** Returns whether the answer is behind the book. */
function useRefresh(
  key: unknown[],
  readAt: number | undefined,
  isFree: boolean,
  refetch: () => unknown,
): boolean {
  const { asOf } = useSource();
  const { position } = useLive();
  const isBehind = asOf === undefined && readAt !== undefined && readAt < position;
  // One attempt for each position, so that a read that fails does not spin.
  const attempt = hashKey([key, position]);
  const attempted = useRef('');
  useEffect(() => {
    if (!isBehind || !isFree || attempted.current === attempt) return;
    attempted.current = attempt;
    refetch();
  }, [isBehind, isFree, attempt, refetch]);
  return isBehind;
}

/** `key` must hold everything that `read` depends on. */
export function useRead<Value>(
  key: unknown[],
  read: (client: BookClient, moment: MomentParameters) => Promise<Value>,
  { isWanted = true } = {},
): Reading<Value> {
  const source = useSource();
  const queryKey = [source.name, source.asOf, ...key];
  const { data, error, isFetching, isPlaceholderData, refetch } = useQuery({
    queryKey,
    queryFn: ({ signal }) => stamped(source, (moment) => read(source.clientWith(signal), moment)),
    placeholderData: keepPreviousData,
    enabled: isWanted,
  });
  useRefresh(queryKey, data?.position, isWanted && !isFetching, refetch);
  return { data: data?.value, error, isOutdated: isPlaceholderData, retry: refetch };
}

export function usePages<Item, Next extends Cursor = string>(
  key: unknown[],
  read: (client: BookClient, moment: MomentParameters, cursor: Next | undefined) => Promise<Page<Item, Next>>,
): Pages<Item> {
  const source = useSource();
  const queries = useQueryClient();
  const queryKey = [source.name, source.asOf, ...key];
  const { data, error, isFetching, isPlaceholderData, hasNextPage, fetchNextPage, refetch } =
    useInfiniteQuery({
      queryKey,
      queryFn: ({ signal, pageParam }) =>
        stamped(source, (moment) =>
          read(source.clientWith(signal), moment, (pageParam ?? undefined) as Next | undefined),
        ),
      initialPageParam: null as Cursor | null,
      getNextPageParam: ({ value }) => value.next,
      placeholderData: keepPreviousData,
      // Coming back to a long list would otherwise read all its pages again.
      gcTime: 0,
    });
  const isShort = (data?.pages.length ?? 0) <= pagesRefreshedMax;
  const isBehind = useRefresh(queryKey, data?.pages[0]?.position, isShort && !isFetching, refetch);
  const items = useMemo(() => data?.pages.flatMap(({ value }) => value.items), [data]);
  const catchUp = (): void => {
    queries.setQueryData<InfiniteData<unknown>>(
      queryKey,
      (old) => old && { pages: old.pages.slice(0, 1), pageParams: old.pageParams.slice(0, 1) },
    );
    void refetch();
  };
  return {
    data: items,
    error,
    isOutdated: isPlaceholderData,
    retry: refetch,
    hasMore: hasNextPage,
    loadMore: () => void (isFetching || fetchNextPage()),
    catchUp: isBehind && !isShort ? catchUp : undefined,
  };
}
