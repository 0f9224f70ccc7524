/* The RP2040's addresses, so that the emulator can run the programs. */
MEMORY {
    FLASH : ORIGIN = 0x10000000, LENGTH = 256K
    RAM : ORIGIN = 0x20000000, LENGTH = 256K
}

ENTRY(main);

SECTIONS {
    .text : { KEEP(*(.stubs)) *(.text .text.*) } > FLASH
    .rodata : { *(.rodata .rodata.*) } > FLASH
    .data : { *(.data .data.*) } > RAM AT > FLASH
    .bss (NOLOAD) : { *(.bss .bss.*) } > RAM
    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab.*) }
}
