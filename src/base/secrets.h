/// Keeps passwords and tokens out of what is shown, since outputs and logs are handed around.
#ifndef RS_BASE_SECRETS_H
#define RS_BASE_SECRETS_H

#include <stdbool.h>
#include <stddef.h>

/// Whether a URL's parameter of this name holds a credential, as `token` and `api_key` do.
bool rs_is_secret_name(const char *name, size_t length);

/// Overwrites with stars each `password=` of a connection, and the credentials of each URL.
void rs_mask_secrets(char *text);

#endif
