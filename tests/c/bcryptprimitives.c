// Stands in for the DLL of this name, which Wine 8 lacks. Rust's standard library seeds its hash tables from it.
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, (ULONG)count); }
