/* The readers. Each result is one block of memory. */
#include "server/library/instance.h"

#include <stdlib.h>
#include <string.h>

#include "server/engine/screen.h"
#include "server/engine/status.h"
#include "sys/convert.h"

void vfd_free(void *result) {
    free(result);
}

int vfd_panel_count(struct vfd *vfd) {
    return vfd ? engine_panel_count(vfd->engine) : 0;
}

char *vfd_get(struct vfd *vfd, const char *key) {
    if (!vfd || !key)
        return NULL;
    instance_enter(vfd);
    /* A host reads back what it has just set, though the loop has yet to see it. */
    pthread_mutex_lock(&vfd->inbox.lock);
    const json_t *value = json_object_get(vfd->inbox.values, key);
    if (!value)
        value = state_get(engine_state(vfd->engine), key);
    char *text = NULL;
    locale_t before = uselocale(vfd->locale); /* Within a callback, the thread has the host's locale. */
    if (json_is_string(value))
        text = strdup(json_string_value(value));
    else if (value && !json_is_null(value))
        text = literal_json(value);
    uselocale(before);
    pthread_mutex_unlock(&vfd->inbox.lock);
    instance_leave(vfd);
    return text;
}

struct vfd_screen *vfd_screen(struct vfd *vfd, int panel) {
    if (panel < 0 || panel >= vfd_panel_count(vfd))
        return NULL;
    struct glass glass;
    instance_enter(vfd);
    engine_glass(vfd->engine, panel, &glass);
    instance_leave(vfd);
    return screen_snapshot(engine_panel(vfd->engine, panel), &glass);
}

struct vfd_status *vfd_status(struct vfd *vfd, int panel) {
    if (panel < 0 || panel >= vfd_panel_count(vfd))
        return NULL;
    instance_enter(vfd);
    struct vfd_status *status = status_snapshot(vfd->engine, panel);
    instance_leave(vfd);
    return status;
}

char *vfd_from_dvb(struct vfd *vfd, const void *bytes, size_t size, const char *charset, enum vfd_dvb_form form) {
    if (!vfd || (size && !bytes))
        return NULL;
    struct buffer text = {0};
    struct error error;
    if (convert_dvb(charset, size ? bytes : "", size, form == VFD_DVB_SHORT, &text, &error))
        return text.bytes;
    buffer_finish(&text);
    instance_refuse(vfd, &error);
    return NULL;
}
