import type { AttachedFile } from '@counterfoil/client';
import { useQuery } from '@tanstack/react-query';
import { useCallback, type ReactNode } from 'react';
import { useSource } from '../data/source';
import { ErrorNotice } from '../ui/states';

/** Not SVG: it can hold scripts, which would run as this page if the picture were opened in a tab. */
const pictureTypes = ['image/png', 'image/jpeg', 'image/gif', 'image/webp'];

export const isPicture = ({ mediaType }: AttachedFile): boolean => pictureTypes.includes(mediaType);

export function Picture({ file }: { file: AttachedFile }): ReactNode {
  const { name, clientWith } = useSource();
  const { data: blob, error } = useQuery({
    queryKey: [name, 'attachment', file.id],
    queryFn: async ({ signal }) =>
      new Blob([await clientWith(signal).attachments.download(file.id)], { type: file.mediaType }),
    gcTime: 0,
  });
  const show = useCallback(
    (image: HTMLImageElement) => {
      const address = URL.createObjectURL(blob ?? new Blob());
      image.src = address;
      return () => URL.revokeObjectURL(address);
    },
    [blob],
  );
  return blob === undefined ? <ErrorNotice error={error} /> : <img ref={show} alt={file.name} />;
}
