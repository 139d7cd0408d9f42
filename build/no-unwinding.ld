/* A game never unwinds its stack, and the tables for that are a fourteenth of its size. */
SECTIONS { /DISCARD/ : { *(.eh_frame .gcc_except_table .gcc_except_table.*) } } INSERT AFTER .text;
