import type { Type } from '@nestjs/common';

export const bankControllers: Type[] = [];
