int frondLoadEGL(void);
void *frondProcAddress(const char *name);
void *frondDeviceDisplay(int index);
void *frondSurfacelessDisplay(void);
void *frondOpenContext(void *display, int major, int minor);
void frondCloseContext(void *display, void *context);
