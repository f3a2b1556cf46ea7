/* libvfd: a display server for character VFD front panels, inside your program.
 *
 * You publish facts, such as the channel's name; a Lua scene decides what the panels show.
 *
 *     const char *panels[] = {"16-SD-13GINK:/dev/spidev0.0", NULL};
 *     struct vfd_config config = {.size = sizeof config, .panels = panels, .log = my_log};
 *     struct vfd *vfd;
 *     if (vfd_create(&config, &vfd) == VFD_OK && vfd_start(vfd) == VFD_OK)
 *         vfd_set_text(vfd, "channel.name", "BBC One");
 *     ...
 *     vfd_destroy(vfd);
 *
 * RUNNING. By default the library runs on a private thread, which is what we recommend: nothing that a scene does can
 * then hold up yours. With VFD_HOST_LOOP it runs in your loop instead: call vfd_dispatch() whenever vfd_fd() is
 * readable. There, a faulty scene can hold up a dispatch for as long as the Lua time limit, once for each faulty
 * widget.
 *
 * THREADS. Between vfd_create() and vfd_destroy(), every function may be called from any thread. The setters return at
 * once, whatever Lua or a wire is doing; what they ask for happens soon after. The readers wait for a frame that is
 * being drawn, but never for a wire. Callbacks run in the library's thread or in vfd_dispatch(); the log also in
 * whichever call has something to say. They may call setters and readers, and nothing else. They should not block, so
 * nor should they read another instance. A log callback can run in several threads at once.
 *
 * OWNERSHIP. The library copies all that you pass in. What a callback gets is valid until it returns. What a reader
 * returns is yours, and goes back with vfd_free().
 *
 * ERRORS. Functions return VFD_OK or a negative code, and say why in the log. A device that is missing or a scene that
 * fails while running is no error of any call: the library logs it and goes on.
 *
 * YOUR PROCESS. The library never exits or prints, and leaves signal handlers, the locale and your own Lua states
 * alone. Its threads block all signals. Instances share nothing. Text is UTF-8; other bytes are read as Windows-1252.
 * If any of descriptors 0 to 2 is closed, vfd_create() opens /dev/null there, since libuv aborts on one of its own
 * below 3.
 */
#ifndef VFD_H
#define VFD_H

#include <stddef.h>
#include <stdint.h>

/* The version of this header. The build reads it from these three lines. Release 0.1.0 had no version macros. */
#define VFD_VERSION_MAJOR 0
#define VFD_VERSION_MINOR 2
#define VFD_VERSION_PATCH 0

/* Whether this header is of that version or a later one. It can stand in an #if. */
#define VFD_VERSION_AT_LEAST(major, minor, patch)                                                                      \
    (VFD_VERSION_MAJOR * 1000000 + VFD_VERSION_MINOR * 1000 + VFD_VERSION_PATCH >=                                     \
     1000000 * (major) + 1000 * (minor) + (patch))

/* The version as a string literal, "MAJOR.MINOR.PATCH". The two macros whose names end with _ are private. */
#define VFD_VERSION VFD_TEXT_(VFD_VERSION_MAJOR) "." VFD_TEXT_(VFD_VERSION_MINOR) "." VFD_TEXT_(VFD_VERSION_PATCH)
#define VFD_TEXT_(macro) VFD_QUOTE_(macro)
#define VFD_QUOTE_(number) #number

#ifdef __cplusplus
extern "C" {
#endif

struct vfd;

enum vfd_result {
    VFD_OK = 0,
    VFD_ERROR_ARGUMENT = -1, /* an argument is wrong or past a limit, or the call is out of order */
    VFD_ERROR_MEMORY = -2,
    VFD_ERROR_FAILED = -3 /* a file, a scene or the system failed */
};

enum vfd_log_level { VFD_LOG_ERROR, VFD_LOG_WARNING, VFD_LOG_INFO };

enum vfd_flags {
    VFD_HOST_LOOP = 1,      /* no private thread: see RUNNING */
    VFD_WATCH = 2,          /* reload the scene or a feed when one of its files is saved */
    VFD_DEFAULT_SOCKET = 4, /* with no `socket`, listen where vfdctl looks; if that fails, only warn */
    VFD_KODI_ICONS = 8      /* with `lcdproc`, have Kodi send its status icons, as icon.* keys */
};

/* Zero it, then set `size` and what you need. Later versions add fields at the end. Lists end with NULL. */
struct vfd_config {
    size_t size;
    unsigned flags;
    const char *scene;              /* a file, or a scene's name; NULL is "stb" */
    const char *const *panels;      /* each MODEL[:DEVICE][,option=value]...; none is one virtual 20S401DA1 */
    const char *const *widget_dirs; /* searched after widgets/ beside the scene */
    const char *const *scene_dirs;  /* searched for a scene's name, before the stock scenes */
    const char *stock_dir;          /* a source tree whose widgets/ and scripts/ replace the built-in ones */
    const char *socket;             /* the path of a control socket, or NULL */
    unsigned lua_time_ms;           /* processor time for one run of Lua; 0 is 200, and more on a slow processor */
    unsigned lua_memory_mib;        /* 0 is 16 */

    void *user; /* passed to the callbacks, any of which may be NULL */
    /* The message is safe to print. Lines after its first are indented. */
    void (*log)(void *user, enum vfd_log_level level, const char *message);
    /* Every event, whoever emitted it. `json` is its value, or NULL. */
    void (*event)(void *user, const char *name, const char *json);
    /* vfd_screen() may now give something new for this panel. */
    void (*screen)(void *user, int panel);

    const char *lcdproc; /* [HOST:]PORT on which to serve LCDproc's clients, or NULL; loopback if there is no HOST */
    const char *store; /* the file in which the keys that a scene keeps outlive this instance, or NULL: see KEPT KEYS */
    const char *const *feeds; /* each a stock feed's name, such as "kodi", or a file */
    const char *const *keys;  /* each an input device's path or name, then any of ",grab", ",typing" and ",reverse" */
    const char *lcdproc_charset; /* of LCDproc clients' text that is not UTF-8, as "cp1251"; NULL is Windows-1252 */
};

/* The VFD_VERSION of the library that is running, which may be later than the header's. */
const char *vfd_version(void);

/* Checks the configuration and reads the panels' descriptions. On failure *vfd is NULL. */
int vfd_create(const struct vfd_config *config, struct vfd **vfd);

/* Loads the scene and the feeds, which find what has been set so far, and starts to drive the panels. Call it once.
 * Their files run in the caller's thread. */
int vfd_start(struct vfd *vfd);

/* Shows the scene's farewell or blanks the panels, waits for the wire and for the store, and frees all. Takes NULL. */
void vfd_destroy(struct vfd *vfd);

/* For VFD_HOST_LOOP. The descriptor stays the same, and is the library's: only poll it. Dispatch never waits. */
int vfd_fd(struct vfd *vfd);
int vfd_dispatch(struct vfd *vfd);

/* SETTERS. A key or an event's name has 1 to 128 bytes, with no '=' or control character. A value has up to 64 KiB. */

int vfd_set_text(struct vfd *vfd, const char *key, const char *text); /* NULL unsets */
int vfd_set_number(struct vfd *vfd, const char *key, double number);
int vfd_set_boolean(struct vfd *vfd, const char *key, int boolean);
int vfd_unset(struct vfd *vfd, const char *key);

enum vfd_type {
    VFD_UNSET,
    VFD_TEXT,
    VFD_NUMBER,
    VFD_BOOLEAN, /* true unless `number` is 0 */
    VFD_JSON,    /* `text` is JSON, for lists and tables */
    VFD_GUESS    /* `text` as on a command line: a number or boolean if it would print back the same */
};

struct vfd_entry {
    const char *key;
    enum vfd_type type;
    const char *text;
    double number;
};

/* Sets several keys in one frame, or none of them if one is refused. A new key that finds the state full (10000 keys or
 * 16 MiB) is dropped later, and logged. */
int vfd_set(struct vfd *vfd, const struct vfd_entry *entries, size_t count);

/* KEPT KEYS. A scene asks with vfd.keep() that a key outlive a restart. When such a key changes after vfd_start(),
 * whoever changes it, its value goes to the config's `store`, on a thread of its own. vfd_destroy() waits for the last
 * save, for up to five seconds. What you set before vfd_start() is never stored, and is of two kinds:
 *
 *   - A value from the setters above wins over the stored one, and leaves that in the store. This is vfdd's --set.
 *   - A value from vfd_set_defaults() yields to the stored one, for as long as you give the same default as when that
 *     was stored. Changing, adding or removing the default drops the stored value. This is `set` in vfdd's config file.
 *
 * vfd_set_defaults() is otherwise like vfd_set(), for any key. It yields to the setters whichever is called first, and
 * is refused once vfd_start() has been called. Since 0.2.0. */
int vfd_set_defaults(struct vfd *vfd, const struct vfd_entry *entries, size_t count);

/* The scene hears an event after all that was set before it. `json` is its value, or NULL. */
int vfd_emit(struct vfd *vfd, const char *name, const char *json);

/* Shows a text over the scene, in place of any with the same id (which may be NULL). A higher priority goes first; 0 is
 * usual. With a duration of 0 it stays until it has been read through. */
int vfd_notify(struct vfd *vfd, const char *text, const char *id, int priority, unsigned duration_ms);

/* Removes a notification; with NULL, the one that is showing. */
int vfd_dismiss(struct vfd *vfd, const char *id);

/* Change the scene, or load it again. If that fails the old one runs on, and the log and the status say why. */
int vfd_scene(struct vfd *vfd, const char *scene);
int vfd_reload(struct vfd *vfd);

/* READERS. Each returns NULL if there is no such key or panel, or no memory. Panels count from 0. The structs are only
 * ever made by the library, and later versions add fields at the end. */

/* A value as text: a number, boolean, list or table is JSON. */
char *vfd_get(struct vfd *vfd, const char *key);

int vfd_panel_count(struct vfd *vfd);

struct vfd_cell {
    /* Dots: bit row * 5 + column. Segments, from bit 0: top, upper right, lower right, bottom, lower left, upper left,
     * middle left, middle right; then the inner ones, upper left, stem and right, and lower left, stem and right. */
    uint64_t shape;
    uint32_t character;    /* U+FFFC for a glyph that is not in the font */
    uint32_t annunciators; /* bit 0 is AD1 */
};

/* No panel can be read back: this is what an emulator of its controller makes of the bytes that were sent. */
struct vfd_screen {
    const char *model;
    int cols, rows;
    const char *const *text;      /* each row, one character a column */
    const struct vfd_cell *cells; /* row by row */
    const char *const *symbols;   /* the named annunciators that are lit; ends with NULL */
    int brightness;               /* 0 to 100 */
    unsigned underline;           /* which annunciator bit is a line under the cell, or 0 */
    int has_segments, is_virtual;
    int is_lcd; /* its dots are dark, and the brightness is that of the ground behind them */
};

struct vfd_screen *vfd_screen(struct vfd *vfd, int panel);

enum vfd_link { VFD_LINK_VIRTUAL, VFD_LINK_DOWN, VFD_LINK_STARTING, VFD_LINK_UP };

struct vfd_feed_status {
    const char *name;
    const char *error;   /* the last Lua error since the feed was loaded, or NULL */
    const char *problem; /* why it cannot reach its source, or NULL */
};

struct vfd_status {
    const char *scene; /* NULL before vfd_start() */
    const char *error; /* the last Lua error since a scene was loaded, or NULL */
    enum vfd_link link;
    const char *problem; /* why the link is down, or NULL */
    uint64_t frames, bytes;
    int slots, slots_used;
    const char *const *warnings; /* those that stand now, such as of a key's bad value; the list ends with NULL */
    const struct vfd_feed_status *const *feeds; /* ends with NULL */
};

struct vfd_status *vfd_status(struct vfd *vfd, int panel);

enum vfd_dvb_form {
    VFD_DVB_WHOLE,
    VFD_DVB_SHORT /* the short name that the broadcaster has marked in it, or else the whole */
};

/* The UTF-8 of a string as it stands in DVB's service information (EN 300 468, annex A), for the setters. `charset` is
 * for a string that names none, such as "ISO-8859-9"; NULL is the standard's ISO 6937. If the string cannot be read,
 * this logs why and returns NULL. Since 0.2.0. */
char *vfd_from_dvb(struct vfd *vfd, const void *bytes, size_t size, const char *charset, enum vfd_dvb_form form);

void vfd_free(void *result);

#ifdef __cplusplus
}
#endif

#endif
