/* The life of an instance: making, starting, running and destroying it. */
#include "server/library/library.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "server/control/control.h"
#include "server/lcdproc/lcdproc.h"
#include "server/library/config.h"
#include "server/library/instance.h"
#include "sys/convert.h"
#include "sys/network.h"
#include "sys/thread.h"

/* As much as glibc usually gives a thread. musl gives 128 KiB, which Lua and JSON overrun within their limits. */
enum { STACK_SIZE = 8 << 20 };

const char *vfd_version(void) {
    return VFD_VERSION;
}

/* Gives this thread the host's locale for a callback, and returns the one to go back to. A thread that is not using our
 * locale does not hold the lock, so it must not read `host_locale`, and is left as it is. */
static locale_t before_callback(const struct vfd *vfd) {
    locale_t current = uselocale(0);
    if (current == vfd->locale)
        uselocale(vfd->host_locale);
    return current;
}

static void on_log(void *data, enum log_level level, const char *message) {
    const struct vfd *vfd = data;
    locale_t ours = before_callback(vfd);
    vfd->config.log(vfd->config.user, (enum vfd_log_level)level, message);
    uselocale(ours);
}

static void on_glass(void *data, int panel) {
    const struct vfd *vfd = data;
    locale_t ours = before_callback(vfd);
    vfd->config.screen(vfd->config.user, panel);
    uselocale(ours);
}

static void on_event(void *data, const char *name, json_t *value) {
    const struct vfd *vfd = data;
    char *json = json_is_null(value) ? NULL : literal_json(value);
    if (!json && !json_is_null(value)) {
        log_write(&vfd->log, LOG_LEVEL_ERROR, "out of memory: the host does not hear the event %s", name);
        return;
    }
    locale_t ours = before_callback(vfd);
    vfd->config.event(vfd->config.user, name, json);
    uselocale(ours);
    free(json);
}

static void carry_out(struct vfd *vfd, const struct request *request) {
    struct state *state = engine_state(vfd->engine);
    struct error error;
    switch (request->kind) {
    case REQUEST_EMIT:
        if (!state_emit(state, request->name, request->value, &error))
            instance_fail(vfd, &error);
        break;
    case REQUEST_NOTIFY:
        if (!state_notify(state, request->value, &error))
            instance_fail(vfd, &error);
        break;
    /* The engine logs the failures of these two itself. */
    case REQUEST_SCENE: engine_switch(vfd->engine, request->name, SCENE_ANY, &error); break;
    case REQUEST_RELOAD: engine_reload(vfd->engine, &error); break;
    }
}

/* What a host sets before the start wins over the store. */
static bool set_value(struct vfd *vfd, const char *key, json_t *value, struct error *error) {
    if (!vfd->start_called)
        return keeper_set_override(engine_keeper(vfd->engine), key, value, error);
    return state_set(engine_state(vfd->engine), key, value, error);
}

/* The keys are set one by one, so that a new key which finds the state full does not cost the others their change. */
static void set_values(struct vfd *vfd, json_t *values) {
    struct error error;
    bool any_refused = false;
    for (void *at = json_object_iter(values); at; at = json_object_iter_next(values, at))
        if (!set_value(vfd, json_object_iter_key(at), json_object_iter_value(at), &error))
            any_refused = true;
    if (any_refused)
        instance_fail(vfd, &error);
}

/* The instance's lock must be held. Requests need a scene, so until the start they stay in the inbox. */
static void read_inbox(void *data) {
    struct vfd *vfd = data;
    struct inbox_contents contents = inbox_take(&vfd->inbox, vfd->started);
    set_values(vfd, contents.values);
    for (const struct request *request = contents.requests; request; request = request->next)
        carry_out(vfd, request);
    json_decref(contents.values);
    requests_free(contents.requests);
}

/* Only the names of days and months follow the environment. */
static locale_t make_locale(void) {
    locale_t locale = newlocale(LC_TIME_MASK, "", 0);
    return locale ? locale : newlocale(LC_ALL_MASK, "C", 0);
}

static bool set_up(struct vfd *vfd, struct error *error) {
    const struct vfd_config *config = &vfd->config;
    if (!config_keep_strings(&vfd->config, &vfd->config_memory))
        return error_no_memory(error);
    if (config->lcdproc && !tcp_address_parse(config->lcdproc, &(struct tcp_address){0}, error))
        return error_mark_usage(error);
    if (config->lcdproc_charset && !convert_read_upper_half(config->lcdproc_charset, &(struct upper_half){{0}}, error))
        return error_mark_usage(error);
    if (!config->lcdproc && config->lcdproc_charset)
        log_write(&vfd->log, LOG_LEVEL_WARNING, "a character set is given for LCDproc clients, but no address");
    if (!config->lcdproc && config->flags & VFD_KODI_ICONS)
        log_write(&vfd->log, LOG_LEVEL_WARNING, "Kodi's icons need an address for LCDproc clients, and none is given");
    vfd->loop = loop_create(error);
    if (!vfd->loop)
        return false;
    vfd->inbox.wake_up = async_create(vfd->loop, read_inbox, vfd, error);
    if (!vfd->inbox.wake_up)
        return false;
    struct limits limits = {config->lua_time_ms * MILLISECOND,
                            MIN((size_t)config->lua_memory_mib, LIMITS_MEMORY_MAX >> 20) << 20};
    vfd->engine = engine_create(&(struct engine_config){.loop = vfd->loop,
                                                        .log = vfd->log,
                                                        .panels = config->panels,
                                                        .widget_dirs = config->widget_dirs,
                                                        .scene_dirs = config->scene_dirs,
                                                        .feeds = config->feeds,
                                                        .keys = config->keys,
                                                        .stock_dir = config->stock_dir,
                                                        .limits = limits,
                                                        .watch = config->flags & VFD_WATCH,
                                                        .store = config->store},
                                error);
    if (!vfd->engine)
        return false;
    vfd->listener = (struct engine_listener){
        .glass = config->screen ? on_glass : NULL, .event = config->event ? on_event : NULL, .data = vfd};
    engine_listen(vfd->engine, &vfd->listener);
    return true;
}

/* Returns an instance that is still to be set up, or NULL when out of memory. */
static struct vfd *allocate(const struct vfd_config *config) {
    struct vfd *vfd = calloc(1, sizeof *vfd);
    locale_t locale = vfd ? make_locale() : 0;
    if (!locale) {
        free(vfd);
        return NULL;
    }
    memcpy(&vfd->config, config, MIN(config->size, sizeof *config));
    vfd->locale = locale;
    vfd->log = (struct log){config->log ? on_log : NULL, vfd};
    pthread_mutexattr_t recursive;
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&vfd->lock, &recursive);
    pthread_mutexattr_destroy(&recursive);
    inbox_init(&vfd->inbox);
    return vfd;
}

struct vfd *library_create(const struct vfd_config *config, struct error *error) {
    struct vfd *vfd = allocate(config);
    if (!vfd) {
        error_no_memory(error);
        return NULL;
    }
    instance_enter(vfd);
    bool is_set_up = set_up(vfd, error);
    instance_leave(vfd);
    if (is_set_up)
        return vfd;
    vfd_destroy(vfd);
    return NULL;
}

int vfd_create(const struct vfd_config *config, struct vfd **result) {
    if (result)
        *result = NULL;
    if (!result || !config_is_understood(config))
        return VFD_ERROR_ARGUMENT;
    struct vfd *vfd = allocate(config);
    if (!vfd)
        return VFD_ERROR_MEMORY;
    struct error error;
    instance_enter(vfd);
    int status = set_up(vfd, &error) ? VFD_OK : instance_fail(vfd, &error);
    instance_leave(vfd);
    if (status == VFD_OK)
        *result = vfd;
    else
        vfd_destroy(vfd);
    return status;
}

static void *run(void *data) {
    struct vfd *vfd = data;
    for (bool quitting = false; !quitting;) {
        poll(&(struct pollfd){.fd = loop_fd(vfd->loop), .events = POLLIN}, 1, -1);
        instance_enter(vfd);
        loop_dispatch(vfd->loop);
        quitting = vfd->quitting;
        instance_leave(vfd);
    }
    return NULL;
}

static bool open_socket(struct vfd *vfd, struct error *error) {
    if (!vfd->config.socket && !(vfd->config.flags & VFD_DEFAULT_SOCKET))
        return true;
    vfd->control = control_create(vfd->engine, vfd->config.socket, error);
    if (vfd->control)
        return true;
    if (vfd->config.socket)
        return error_blame_option(error, "socket", 0);
    log_write(&vfd->log, LOG_LEVEL_WARNING, "%s; running with no control socket", error->text);
    return true;
}

static bool open_lcdproc(struct vfd *vfd, struct error *error) {
    if (!vfd->config.lcdproc)
        return true;
    const struct vfd_config *config = &vfd->config;
    struct lcdproc_options options = {config->lcdproc, config->lcdproc_charset, config->flags & VFD_KODI_ICONS};
    vfd->lcdproc = lcdproc_create(vfd->engine, options, error);
    if (!vfd->lcdproc)
        return error_blame_option(error, "lcdproc", 0);
    return true;
}

static bool start(struct vfd *vfd, struct error *error) {
    if (vfd->start_called) {
        error_set(error, "vfd_start() can be called only once");
        return error_mark_usage(error);
    }
    read_inbox(vfd);
    vfd->start_called = true;
    if (!open_socket(vfd, error) || !open_lcdproc(vfd, error) || !engine_start(vfd->engine, vfd->config.scene, error))
        return false;
    vfd->started = true;
    async_send(vfd->inbox.wake_up); /* Requests may have been waiting for the scene. */
    engine_flush(vfd->engine);
    if (vfd->config.flags & VFD_HOST_LOOP)
        return true;
    vfd->has_thread = thread_start(&vfd->thread, STACK_SIZE, run, vfd, error);
    return vfd->has_thread;
}

bool library_start(struct vfd *vfd, struct error *error) {
    instance_enter(vfd);
    bool is_started = start(vfd, error);
    instance_leave(vfd);
    return is_started;
}

int vfd_start(struct vfd *vfd) {
    if (!vfd)
        return VFD_ERROR_ARGUMENT;
    struct error error;
    instance_enter(vfd);
    int status = start(vfd, &error) ? VFD_OK : instance_fail(vfd, &error);
    instance_leave(vfd);
    return status;
}

int vfd_fd(struct vfd *vfd) {
    return vfd && vfd->config.flags & VFD_HOST_LOOP ? loop_fd(vfd->loop) : VFD_ERROR_ARGUMENT;
}

int vfd_dispatch(struct vfd *vfd) {
    if (vfd_fd(vfd) < 0)
        return VFD_ERROR_ARGUMENT;
    instance_enter(vfd);
    bool in_callback = vfd->depth > 1;
    bool may_run = vfd->started && !in_callback;
    if (may_run)
        loop_dispatch(vfd->loop);
    instance_leave(vfd);
    return may_run ? VFD_OK : VFD_ERROR_ARGUMENT;
}

void vfd_destroy(struct vfd *vfd) {
    if (!vfd)
        return;
    if (vfd->has_thread) {
        instance_enter(vfd);
        vfd->quitting = true;
        async_send(vfd->inbox.wake_up);
        instance_leave(vfd);
        pthread_join(vfd->thread, NULL);
    }
    instance_enter(vfd);
    control_destroy(vfd->control);
    lcdproc_destroy(vfd->lcdproc);
    if (vfd->started) {
        read_inbox(vfd); /* the farewell may show what was set last */
        vfd->started = false;
        engine_stop(vfd->engine);
    }
    engine_destroy(vfd->engine);
    async_destroy(vfd->inbox.wake_up);
    loop_destroy(vfd->loop);
    instance_leave(vfd);

    inbox_finish(&vfd->inbox);
    arena_finish(&vfd->config_memory);
    freelocale(vfd->locale);
    pthread_mutex_destroy(&vfd->lock);
    free(vfd);
}
