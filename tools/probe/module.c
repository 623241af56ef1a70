/* The probes give the tools single stages of the core, through ctypes. This empty module makes
 * setuptools build and install them as a library that Python can find. */
#include <Python.h>

static struct PyModuleDef module = {.m_base = PyModuleDef_HEAD_INIT, .m_name = "_probe"};

PyMODINIT_FUNC PyInit__probe(void) {
    return PyModule_Create(&module);
}
