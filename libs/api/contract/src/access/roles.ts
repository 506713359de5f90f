export const accessRoles = ['administrator', 'bookkeeper', 'publisher', 'viewer', 'auditor'] as const;
export type AccessRole = (typeof accessRoles)[number];
