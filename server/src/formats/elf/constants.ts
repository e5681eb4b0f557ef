/** The numbers of the ELF format and its RISC-V supplement, under their usual names. */

export const ELF_MAGIC: readonly number[] = [0x7f, 0x45, 0x4c, 0x46];
export const ELFCLASS32 = 1;
export const ELFCLASS64 = 2;
export const ELFDATA2LSB = 1;
export const EV_CURRENT = 1;

export const ET_REL = 1;
export const ET_EXEC = 2;
export const ET_DYN = 3;

export const EM_RISCV = 243;

export const EF_RISCV_RVC = 1;
export const EF_RISCV_FLOAT_ABI_SINGLE = 2;
export const EF_RISCV_FLOAT_ABI_DOUBLE = 4;

export const PT_LOAD = 1;
export const PT_INTERP = 3;

export const PF_X = 1;
export const PF_W = 2;
export const PF_R = 4;

export const SHT_PROGBITS = 1;
export const SHT_SYMTAB = 2;
export const SHT_STRTAB = 3;
export const SHT_NOBITS = 8;
export const SHT_RISCV_ATTRIBUTES = 0x70000003;

export const SHF_WRITE = 1;
export const SHF_ALLOC = 2;
export const SHF_EXECINSTR = 4;
export const SHF_TLS = 0x400;
export const SHF_COMPRESSED = 0x800;

export const SHN_UNDEF = 0;
export const SHN_ABS = 0xfff1;

export const STB_LOCAL = 0;
export const STB_GLOBAL = 1;

export const STT_NOTYPE = 0;
export const STT_OBJECT = 1;
export const STT_FUNC = 2;

export const TAG_FILE = 1;
export const TAG_RISCV_ARCH = 5;

/** The size in bytes of each record, by XLEN. */
export const RECORD_SIZES = {
  32: { header: 52, segment: 32, section: 40, symbol: 16 },
  64: { header: 64, segment: 56, section: 64, symbol: 24 },
} as const;
