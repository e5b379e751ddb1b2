import { randomBytes } from 'node:crypto';

/** A PNG for a file input, padded to a size. */
export async function picture(page, name, size = 0) {
  const url = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 240, height: 160 });
    const context = canvas.getContext('2d');
    for (const [row, color] of ['#8ec5fc', '#f6c177', '#3e8f6b'].entries()) {
      context.fillStyle = color;
      context.fillRect(0, row * 60, 240, 60);
    }
    return canvas.toDataURL();
  });
  const buffer = Buffer.concat([Buffer.from(url.split(',')[1], 'base64'), randomBytes(size)]);
  return { name, mimeType: 'image/png', buffer };
}

/** Limits a page's uploads to some bytes a second. It gives what ends that. */
export async function throttle(page, uploadThroughput) {
  const session = await page.context().newCDPSession(page);
  const set = (limit) =>
    session.send('Network.emulateNetworkConditions', {
      offline: false,
      latency: 0,
      downloadThroughput: -1,
      uploadThroughput: limit,
    });
  await session.send('Network.enable');
  await set(uploadThroughput);
  return () => set(-1);
}
