import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

const TIME_LIMIT = 120_000;

/** A temporary folder in which to run Debian's RISC-V tools. Make it inside a test, whose end removes it. */
export class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), 'hunch-oracle-'));

  constructor() {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  path(name: string) {
    return join(this.folder, name);
  }

  /** Returns the file's path. */
  write(name: string, content: string | Uint8Array) {
    writeFileSync(this.path(name), content, { mode: 0o755 });
    return this.path(name);
  }

  read(name: string) {
    return new Uint8Array(readFileSync(this.path(name)));
  }

  /** Runs any command here, whatever its exit status. */
  run(command: string, args: string[], input = '') {
    const { error, status, signal, stdout, stderr } = spawnSync(command, args, {
      cwd: this.folder,
      input,
      timeout: TIME_LIMIT,
      maxBuffer: 1 << 28,
    });
    if (error) throw new Error(`${command} did not run (.ci/run installs it): ${error.message}`);
    return { status, signal, bytes: new Uint8Array(stdout), stdout: String(stdout), stderr: String(stderr) };
  }

  /** Runs `as`, `ld`, `gcc`, `objdump` or another GNU tool, which must succeed, and returns what it printed. */
  gnu(tool: string, ...args: string[]) {
    const { status, stdout, stderr } = this.run(`riscv64-unknown-elf-${tool}`, args);
    if (status !== 0) throw new Error(`${tool} ${args.join(' ')} failed:\n${stderr.slice(0, 4000)}`);
    return stdout;
  }

  /** Assembles and links without relaxation, and returns the executable's path. */
  link(source: string, march: string, linkerFlags: string[] = [], name = 'program') {
    this.write(`${name}.s`, source);
    this.gnu('as', `-march=${march}`, '-mno-relax', '-o', `${name}.o`, `${name}.s`);
    const emulation = march.startsWith('rv32') ? 'elf32lriscv' : 'elf64lriscv';
    this.gnu('ld', '-m', emulation, '--no-relax', ...linkerFlags, '-o', `${name}.elf`, `${name}.o`);
    return this.path(`${name}.elf`);
  }

  /** The contents of one section of an object file or executable. */
  section(file: string, name: string) {
    this.gnu('objcopy', '-O', 'binary', '-j', name, file, 'section.bin');
    return this.read('section.bin');
  }

  /** Runs a Linux executable under qemu-user. */
  qemu(elf: string, xlen: 32 | 64, input = '') {
    return this.run(`qemu-riscv${xlen}`, [elf], input);
  }

  /** Runs a bare-metal executable on one of qemu's boards, whose memory starts at 0x80000000. */
  qemuSystem(elf: string, xlen: 32 | 64, board = ['-M', 'virt']) {
    const headless = ['-bios', 'none', '-display', 'none', '-monitor', 'none', '-nic', 'none'];
    // Through a file, since qemu's consoles drop characters when a pipe is full.
    const console = ['-chardev', 'file,id=console,path=console,mux=on', '-serial', 'chardev:console'];
    const { status } = this.run(`qemu-system-riscv${xlen}`, [
      ...headless,
      ...console,
      ...board,
      '-kernel',
      elf,
    ]);
    const bytes = this.read('console');
    return { status, bytes, stdout: String(Buffer.from(bytes)) };
  }
}
