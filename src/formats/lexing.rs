//! What the hand-written lexers share.
