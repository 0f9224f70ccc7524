MEMORY {
    BOOT2 : ORIGIN = 0x10000000, LENGTH = 0x100
    /* The last 56K are the store's: see src/flash.rs. */
    FLASH : ORIGIN = 0x10000100, LENGTH = 2048K - 56K - 0x100
    RAM : ORIGIN = 0x20000000, LENGTH = 264K
}

EXTERN(BOOT2_FIRMWARE)

SECTIONS {
    .boot2 ORIGIN(BOOT2) : { KEEP(*(.boot2)) } > BOOT2
} INSERT BEFORE .text;

/* Everything runs from RAM (see src/boot.rs), except the bulky code that only the main loop calls.
   Each 10 KB in RAM adds 1 ms to the start.
   `cargo xtask emulate adapter` checks that no interrupt can reach that. */
SECTIONS {
    .main_loop : ALIGN(4) {
        *(.text.*cortex_m_rt_main* .text.*session* .text.*chips* .text.*choices* .text.*bridging*)
        *(.text.*adapter7adapter* .text.*adapter4host* .text.*adapter..host..*)
        *(.text.*selftest3run* .text.*adapter5drive* .text.*adapter..drive..*)
        *(.text.*adapter5board* .text.*adapter6record* .text.*pio_core* .text.*get_descriptor*)
        *(.text.*6syntax* .text.*7display* .text.*5scale* .text.*8standard* .text.*8blocking*)
        *(.text.*adapter8settings* .text.*adapter..settings..* .text.*description*)
        *(.text.*4core3str* .text.*core..str..* .text.*4core7unicode* .text.*heapless..string* .text.*heapless6string*)
        *(.text.*console* .text.*parse* .text.*bridge6stored* .text.*3fmt* .text.*tvproc_upc1830*)
    } > FLASH
    .ram_vectors ORIGIN(RAM) (NOLOAD) : { . += 256; } > RAM
    .ram_code : ALIGN(16) { *(.text .text.* .rodata .rodata.*) . = ALIGN(16); } > RAM AT > FLASH
} INSERT AFTER .rodata;

__ram_vectors = ADDR(.ram_vectors);
__ram_code = ADDR(.ram_code);
__ram_code_end = ADDR(.ram_code) + SIZEOF(.ram_code);
__ram_code_source = LOADADDR(.ram_code);

ASSERT(_stack_start - _stack_end >= 96K, "too little RAM is left for the stack: take chips out of tvproc-adapter's chips.rs");
