/* Linux maps the pages around each one that a program touches, 64 kB in all. So what is seldom used is put apart here,
 * where it stays out of memory until it is. A pattern that matches nothing does no harm. */
SECTIONS {
  .text.seldom : {
    /* glibc has each string function for several kinds of x86 processor. A machine uses one kind. */
    *libc.a:*-avx2.o(.text .text.*)
    *libc.a:*-avx2-movbe.o(.text .text.*)
    *libc.a:*-avx*-unaligned-erms.o(.text .text.*)
    *libc.a:*-evex*.o(.text .text.*)
    *libc.a:*-rtm.o(.text .text.*)
    *libc.a:*-sse2*.o(.text .text.*)
    *libc.a:*-sse4_2.o(.text .text.*)
    *libc.a:*-ssse3.o(.text .text.*)
    /* Wide characters, translations, and reading and writing floats other than double. */
    *libc.a:*wprintf*.o(.text .text.*)
    *libc.a:wfileops.o(.text .text.*)
    *libc.a:wgenops.o(.text .text.*)
    *libc.a:gconv_simple.o(.text .text.*)
    *libc.a:dcigettext.o(.text .text.*)
    *libc.a:loadmsgcat.o(.text .text.*)
    *libc.a:plural*.o(.text .text.*)
    *libc.a:strtof*_l.o(.text .text.*)
    *libc.a:strtold_l.o(.text .text.*)
    *libc.a:printf_fphex.o(.text .text.*)
    *libgcc.a:*tf3.o(.text .text.*)
    /* Looking up hosts and users, and the shared libraries that glibc loads for that. */
    *libc.a:res*.o(.text .text.*)
    *libc.a:dns-*.o(.text .text.*)
    *libc.a:ns_*.o(.text .text.*)
    *libc.a:nscd_*.o(.text .text.*)
    *libc.a:files-*.o(.text .text.*)
    *libc.a:get*_r.o(.text .text.*)
    *libc.a:if*.o(.text .text.*)
    *libc.a:utmp*.o(.text .text.*)
    *libc.a:dl-close.o(.text .text.*)
    *libc.a:dl-deps.o(.text .text.*)
    *libc.a:dl-lookup.o(.text .text.*)
    *libc.a:dl-open.o(.text .text.*)
    *libc.a:dl-profile.o(.text .text.*)
    *libc.a:dl-trampoline.o(.text .text.*)
    *libc.a:dl-version.o(.text .text.*)
    /* The rest. */
    *libc.a:glob*.o(.text .text.*)
    *libc.a:fnmatch.o(.text .text.*)
    *libgcc_eh.a:unwind-dw2.o(.text .text.*)
    *libm*.a:*-fma*.o(.text .text.*)
    *libm*.a:*-avx.o(.text .text.*)
    *libuv*.a:fs*.o(.text .text.*)
    *libuv*.a:*udp*.o(.text .text.*)
    *libuv*.a:*tcp*.o(.text .text.*)
    *libuv*.a:*stream*.o(.text .text.*)
    *libuv*.a:*process*.o(.text .text.*)
    *libuv*.a:*inotify*.o(.text .text.*)
  }
} INSERT AFTER .text;

SECTIONS {
  /* The tables of Unicode and of trigonometry, and what core/util.h's SELDOM_READ marks. */
  .rodata.seldom : {
    *libutf8proc.a:*(.rodata .rodata.*)
    *(vfd_seldom_read)
    *libm*.a:*(.rodata)
  }
} INSERT AFTER .rodata;
