// Read before XS's interpreter on an RP2040 (optimize.mk), so that it can keep its state in registers.
//
// GCC keeps every variable of a function that calls `setjmp` in memory, and the interpreter calls it for each `try`.
// It needs no such care: after a jump it loads all of its state afresh, and relies only on values that never change.
// So `setjmp` gets a name that GCC does not know. Those values must then keep their places on the stack, which
// optimize.mk sees to. An RP2350 goes without this, as `longjmp` does not restore its floating-point registers.
#include <setjmp.h>

int glowbus_setjmp(jmp_buf buffer) __asm__("setjmp");
#undef setjmp
#define setjmp glowbus_setjmp
