#include "base/context.h"
